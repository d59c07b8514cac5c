export const STYLE = `
:root { --ink: #18232f; --muted: #5c6b7a; --rule: #e1e6eb; --accent: #14708a; --deep: #10293a; }
* { box-sizing: border-box; }
body { margin: 0; background: #f3f5f7; color: var(--ink); font: 14px/1.45 Inter, system-ui, sans-serif; }
header { background: var(--deep); color: #fff; }
header > div, main { max-width: 1360px; margin: 0 auto; padding: 20px 24px; }
header > div { display: flex; flex-wrap: wrap; gap: 14px 40px; align-items: center; justify-content: space-between; }
h1 { margin: 0; font-size: 26px; letter-spacing: -0.01em; overflow-wrap: anywhere; }
header p { margin: 0; color: #a9c1d1; overflow-wrap: anywhere; }
.figures { display: flex; flex-wrap: wrap; gap: 8px 30px; }
.figures b { display: block; font-size: 20px; font-weight: 600; }
.figures span { color: #a9c1d1; font-size: 12px; }
.failure { margin-bottom: 18px; padding: 12px 16px; border-left: 4px solid #c0392b; border-radius: 6px;
  background: #fdecea; color: #7b1d13; overflow-wrap: anywhere; }
section { margin-bottom: 24px; }
h2 { margin: 0 0 10px; font-size: 17px; }
h3 { margin: 0 0 6px; font-size: 14px; font-weight: 600; }
h3 span, .note { color: var(--muted); font-size: 12px; font-weight: 400; }
h3 span { margin-left: 8px; }
.note { margin: 6px 0 0; }
h2 + .note { margin: -6px 0 10px; }
.panels { display: grid; grid-template-columns: repeat(6, minmax(0, 1fr)); gap: 14px; }
.panel { position: relative; padding: 12px 14px; border: 1px solid var(--rule); border-radius: 10px; background: #fff; }
@media (max-width: 900px) { .panel { grid-area: auto / span 6 !important; } }
.chart { height: 200px; }
.uplot { font-family: inherit; }
.readout { position: absolute; z-index: 1; padding: 3px 8px; border-radius: 5px; background: var(--deep); color: #fff;
  font-size: 12px; white-space: pre; pointer-events: none; }
.readout:empty { display: none; }
.legend { display: flex; flex-wrap: wrap; gap: 0 12px; max-height: 67px; overflow-y: auto; font-size: 12px; }
.legend > * { padding: 0; border: 0; background: none; color: inherit; font: inherit; line-height: 19px; }
.legend button { cursor: pointer; }
.legend [aria-pressed=false] { opacity: 0.35; }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 3px; }
.controls { display: flex; gap: 10px; align-items: center; margin: 6px 0; font-size: 12px; }
.controls input { flex: 1; min-width: 0; accent-color: var(--accent); }
.controls output { min-width: 110px; font-variant-numeric: tabular-nums; }
.controls select, .controls button { padding: 4px 8px; border: 1px solid #c5ced6; border-radius: 6px; background: #fff;
  color: inherit; font: inherit; cursor: pointer; }
.map { position: relative; margin: 10px auto; }
.map canvas { display: block; width: 100%; height: 100%; image-rendering: pixelated; background: #eef1f4; }
.marker { position: absolute; width: 10px; height: 10px; margin: -5px; border: 2px solid #fff; border-radius: 50%;
  background: #111; }
.marker.hollow { border-color: #111; background: #fff; }
.marker span { position: absolute; padding: 0 3px; border-radius: 3px; background: #fffc; font-size: 10px;
  white-space: nowrap; }
.scale { display: flex; gap: 8px; align-items: center; color: var(--muted); font-size: 12px; }
.scale i { flex: 1; height: 9px; border-radius: 5px; }
.scroll { max-height: 372px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--rule); text-align: left; }
th { position: sticky; top: 0; background: #fff; color: var(--muted); font-weight: 500; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.bars { display: grid; grid-template-columns: auto 1fr auto; gap: 5px 10px; align-items: center; margin-bottom: 8px;
  font-size: 12px; }
.bar { display: flex; height: 15px; }
`;
