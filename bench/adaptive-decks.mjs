// What the benchmarks of decks on adaptive meshes share.
import { checkCase, runCase, runDeck } from '../dist/src/index.js';
import { rounded } from './support.mjs';

/** A deck's path or a case: its oil, all its seconds, and those of its time steps alone. */
async function timed(input, threads) {
  const { summary, statistics } =
    typeof input === 'string' ? await runDeck(input, { threads }) : (await runCase(input, { threads })).deck;
  if (statistics.failure) throw new Error(statistics.failure);
  const { read, setUp, total, ...phases } = statistics.seconds;
  const stepping = Object.values(phases).reduce((sum, seconds) => sum + seconds, 0);
  return { oil: summary.get('FOPT').values.at(-1), total, stepping, meshShare: statistics.meshShare };
}

/** The fastest run of each. They take turns, so that a drift in the machine's speed falls on all alike. */
export async function race(inputs, threads, rounds) {
  // The readers are loaded once, off the clock.
  for (const input of inputs) if (typeof input !== 'string') await checkCase(input);
  const fastest = [];
  for (let round = 0; round < rounds; round++) {
    for (const [k, input] of inputs.entries()) {
      const run = await timed(input, threads);
      if (round === 0 || run.total < fastest[k].total) fastest[k] = run;
    }
  }
  return fastest;
}

export const comparison = (run, uniform) => ({
  'oil, % off': rounded(100 * (run.oil / uniform.oil - 1)),
  'unknowns, %': rounded(100 * (run.meshShare ?? 1), 1),
  seconds: rounded(run.total),
  'speed-up': rounded(uniform.total / run.total),
  'of the steps alone': rounded(uniform.stepping / run.stepping),
});
