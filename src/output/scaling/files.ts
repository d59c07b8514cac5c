import type { ScalingStudy } from '../../methods/scaling/study.js';
import { csvLine } from '../csv.js';
import { writeWholeFile } from '../output-file.js';
import { reportHtml } from '../report/html.js';
import { RUN_COLUMNS } from './columns.js';
import { scalingPage } from './page.js';

function runLines({ runs }: ScalingStudy): (string | number)[][] {
  return [
    ['threads', 'exceedsCores', ...RUN_COLUMNS.map(({ key }) => key), 'serialSeconds', 'failure'],
    ...runs.map((run) => [
      run.threads,
      Number(run.exceedsCores),
      ...RUN_COLUMNS.map(({ value }) => value(run) ?? ''),
      run.serialSeconds,
      run.failure ?? '',
    ]),
  ];
}

function rankLines({ runs }: ScalingStudy): (string | number)[][] {
  return [
    ['threads', 'rank', 'cells', 'ghostCells', 'sentBytes', 'phase', 'seconds', 'waitingSeconds'],
    ...runs.flatMap(({ threads, ranks }) =>
      ranks.flatMap(({ cells, ghostCells, sentBytes, seconds, waitingSeconds }, rank) =>
        Object.keys(seconds).map((phase) => [
          threads,
          rank,
          cells,
          ghostCells,
          sentBytes,
          phase,
          seconds[phase],
          waitingSeconds[phase],
        ]),
      ),
    ),
  ];
}

export function writeScalingFiles(base: string, study: ScalingStudy): void {
  writeWholeFile(`${base}.csv`, runLines(study).map(csvLine).join(''));
  writeWholeFile(`${base}.ranks.csv`, rankLines(study).map(csvLine).join(''));
  writeWholeFile(`${base}.html`, reportHtml(scalingPage(study)));
}
