// The ranks' phases in the Trace Event format, which Perfetto opens.
import type { Timeline } from '../parallel/stopwatch.js';
import { OutputFile } from './output-file.js';

const microseconds = (milliseconds: number): number => Math.round(1000 * milliseconds);

/** A rank's waits are short and many, so each phase shows their sum, as one slice at its end. */
function* rankEvents({ phases, moments, waits }: Timeline, rank: number, origin: number): Generator<object> {
  const track = { pid: 1, tid: rank + 1 };
  yield { ph: 'M', name: 'thread_name', ...track, args: { name: `rank ${rank}` } };
  for (const [index, name] of phases.entries()) {
    const [start, end] = [index, index + 1].map((at) => microseconds(moments[at] - origin));
    const waited = Math.min(microseconds(waits[index]), end - start);
    yield { ph: 'X', name, ...track, ts: start, dur: end - start };
    if (waited > 0) yield { ph: 'X', name: 'waiting', ...track, ts: end - waited, dur: waited };
  }
}

export function writeTimeline(path: string, title: string, timelines: readonly Timeline[]): void {
  const origin = Math.min(...timelines.map(({ moments }) => moments[0]));
  const file = new OutputFile(path);
  try {
    file.append(
      `{"traceEvents":[\n${JSON.stringify({ ph: 'M', name: 'process_name', pid: 1, args: { name: title } })}`,
    );
    for (const [rank, timeline] of timelines.entries()) {
      file.append(Array.from(rankEvents(timeline, rank, origin), (event) => `,\n${JSON.stringify(event)}`).join(''));
    }
    file.append('\n]}\n');
  } finally {
    file.close();
  }
}
