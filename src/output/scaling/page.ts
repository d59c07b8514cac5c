import type { ScalingRun, ScalingStudy } from '../../methods/scaling/study.js';
import type { Panel, Report, Section } from '../report/content.js';
import { timePanels } from '../report/performance.js';
import { coresNote, linearPerNewton, markedThreads, projectionNote, runTable } from './columns.js';

/** Only of the runs whose times mean something. */
function speedPanels({ runs, kind }: ScalingStudy): Panel[] {
  const timed = runs.filter(({ speedUp }) => speedUp !== undefined);
  if (timed.length < 2) return [];
  const axis = { label: 'threads', isCount: true, values: timed.map(({ threads }) => threads) };
  const line = (label: string, value: (run: ScalingRun) => number) => ({ label, values: timed.map(value) });
  const ideal = (value: (run: ScalingRun) => number) => ({
    ...line('Ideal', value),
    isDashed: true,
    colour: '#8a97a5',
  });
  return [
    {
      kind: 'series',
      title: kind === 'weak' ? 'Scaled speed-up' : 'Speed-up',
      unit: 'times the first run',
      width: 3,
      axis,
      lines: [line('Measured', ({ speedUp = 0 }) => speedUp), ideal(({ threads }) => threads / timed[0].threads)],
    },
    {
      kind: 'series',
      title: 'Efficiency',
      unit: '%',
      width: 3,
      axis,
      lines: [
        line('Whole run', ({ efficiency = 0 }) => 100 * efficiency),
        line('Per linear iteration', ({ efficiencyPerIteration = 0 }) => 100 * efficiencyPerIteration),
        ideal(() => 100),
      ],
    },
  ];
}

function workPanels({ runs }: ScalingStudy): Panel[] {
  const bars = (title: string, unit: string, value: (run: ScalingRun) => number): Panel => ({
    kind: 'bars',
    title,
    unit,
    parts: [title],
    bars: runs.map((run) => ({
      label: `${markedThreads(run)} thread${run.threads === 1 ? '' : 's'}`,
      values: [value(run)],
    })),
  });
  const unit = runs[0].newtonIterations ? 'per Newton iteration' : 'in all';
  return [
    bars('Linear iterations', unit, (run) => linearPerNewton(run) ?? run.linearIterations),
    bars('Ghost cells', '% of the cells', ({ ghostCells, cells }) => (100 * ghostCells) / cells),
    bars(
      'Sent',
      'kB per linear iteration',
      ({ sentBytes, linearIterations }) => sentBytes / 1000 / (linearIterations || 1),
    ),
  ];
}

const timeSection = ({ threads, ranks, serialSeconds }: ScalingRun): Section => ({
  title: `Time on ${threads} thread${threads === 1 ? '' : 's'}`,
  panels: timePanels(ranks, serialSeconds > 0 ? { serial: serialSeconds } : {}),
});

export function scalingPage(study: ScalingStudy): Report {
  const { runs, cores, projections } = study;
  const { headings, rows } = runTable(runs);
  const columns = headings.map((words) => words.join(' ').trim());
  const best = runs.findLast(({ speedUp }) => speedUp !== undefined);
  const failed = runs.find(({ failure }) => failure);
  return {
    title: study.case,
    subtitle: `${study.kind === 'weak' ? 'Weak' : 'Strong'} scaling`,
    failure: failed && `On ${failed.threads} threads: ${failed.failure}`,
    figures: [
      { label: 'Cores', value: cores },
      { label: 'Cells in the first run', value: runs[0].cells },
      ...(best?.speedUp && best !== runs[0]
        ? [{ label: `Speed-up on ${best.threads} threads`, value: best.speedUp.toFixed(2) }]
        : []),
    ],
    sections: [
      {
        title: 'Scaling',
        note: projections.map(projectionNote).join(' '),
        panels: [
          { kind: 'table', title: 'Runs', width: 6, note: coresNote(study), columns, rows },
          ...speedPanels(study),
          ...workPanels(study),
        ],
      },
      ...runs.filter(({ exceedsCores }) => !exceedsCores).map(timeSection),
    ],
  };
}
