import fs from 'node:fs';
import { createRequire } from 'node:module';
import { escapeMarkup } from '../markup.js';
import type { Report } from './content.js';
import { STYLE } from './style.js';

/** The modules that run in the browser. They become one script, so their top-level names must differ. */
const PAGE_MODULES = ['elements', 'series', 'map', 'bars', 'main'];
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const chartLibrary = (file: string): string =>
  fs.readFileSync(createRequire(import.meta.url).resolve(`uplot/dist/${file}`), 'utf8');

const pageModule = (name: string): string =>
  fs.readFileSync(new URL(`page/${name}.js`, import.meta.url), 'utf8').replace(/^import .*\n/gm, '');

/** One page that needs nothing else, not even a network. */
export function reportHtml(report: Report): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeMarkup(report.title)} · Permea</title>
<style>${chartLibrary('uPlot.min.css')}${STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<!-- uPlot, copyright Leon Sorokin, under the MIT licence -->
<script>${chartLibrary('uPlot.iife.min.js')}</script>
<script type="module">${PAGE_MODULES.map(pageModule).join('')}</script>
</body>
</html>
`;
}
