import { normalised } from '../../../kernels/formula/dense.js';
import { compileKernel, Integer, increase, Real, read, when } from '../../../kernels/formula/index.js';
import { sumOf } from '../../common/arithmetic.js';
import type { Arena } from '../../parallel/memory.js';
import type { Separator } from './description.js';
import { type Mixtures, phaseVolumes } from './mixtures.js';

/** What leaves a separator. Yields are by component: what one more mole of it in the feed would add. */
interface Products {
  /** Moles of each component. */
  readonly oil: number[];
  readonly gas: number[];
  readonly oilVolume: number;
  readonly oilYields: number[];
  /** In moles. */
  readonly gasYields: number[];
  /** Of all that is flashed, at the conditions of its stage. */
  readonly volumeYields: number[];
}

/** Streams come in this order, and then each stage's feed. The first holds the oil's volume and the total. */
const [VOLUMES, OIL, GAS, FIRST_FEED] = [0, 1, 2, 3];

type StageKernel = (from: number, pressure: number, temperature: number, liquidTo: number, vapourTo: number) => void;

/** Passes mixtures through separators of up to `mostStages` stages. */
export class Separation {
  /** For each stream and component, the amount and its derivatives by the separator's feed. */
  private readonly streams: Float64Array;
  private readonly record: Float64Array;
  /** Is compiled at its first use, which a model that is only probed never comes to. */
  private flashStage?: StageKernel;

  constructor(
    private readonly arena: Arena,
    private readonly mixtures: Mixtures,
    mostStages: number,
  ) {
    const { count, bulkFlash } = mixtures;
    this.streams = arena.zeros(Float64Array, (FIRST_FEED + mostStages) * count * (count + 1));
    this.record = arena.zeros(Float64Array, bulkFlash.recordLength);
  }

  /** `records` holds, by stage, what the last call can tell this one; it may start empty. */
  separate(separator: Separator, feed: readonly number[], records: Float64Array[] = []): Products {
    const { streams, record } = this;
    const { count } = this.mixtures;
    const place = (stream: number, i: number): number => (stream * count + i) * (count + 1);
    const destination = (stage: number | undefined, otherwise: number): number =>
      stage === undefined ? otherwise : FIRST_FEED + stage;
    this.flashStage ??= this.compileStage();
    streams.fill(0);
    for (const [i, moles] of feed.entries()) {
      streams[place(FIRST_FEED, i)] = Math.max(moles, 0);
      streams[place(FIRST_FEED, i) + 1 + i] = 1;
    }
    for (const [stage, { pressure, temperature, liquidTo, vapourTo }] of separator.entries()) {
      records[stage] ??= new Float64Array(record.length);
      record.set(records[stage]);
      this.flashStage(
        FIRST_FEED + stage,
        pressure,
        temperature,
        destination(liquidTo, OIL),
        destination(vapourTo, GAS),
      );
      records[stage].set(record);
    }
    const amounts = (stream: number): number[] => feed.map((_, i) => streams[place(stream, i)]);
    const slopes = (stream: number, i: number): number[] => feed.map((_, u) => streams[place(stream, i) + 1 + u]);
    return {
      oil: amounts(OIL),
      gas: amounts(GAS),
      oilVolume: streams[place(VOLUMES, 0)],
      oilYields: slopes(VOLUMES, 0),
      gasYields: feed.map((_, u) => sumOf(feed, (__, i) => streams[place(GAS, i) + 1 + u])),
      volumeYields: slopes(VOLUMES, 1),
    };
  }

  private compileStage(): StageKernel {
    const { arena, streams } = this;
    const { count, bulkFlash: flash } = this.mixtures;
    const width = count * (count + 1);
    const load = (stream: Integer, i: number): Real => {
      const at = (k: number): Real => read(streams, [stream, width, i * (count + 1) + k]);
      return Real.sum([
        at(0),
        ...Array.from({ length: count }, (_, u) =>
          Real.of(0)
            .asUnknown(u)
            .times(at(1 + u)),
        ),
      ]);
    };
    const add = (stream: Integer, i: number, term: Real): void => {
      const parts = [term, ...Array.from({ length: count }, (_, u) => term.derivative(u))];
      for (const [k, part] of parts.entries()) increase(streams, [stream, width, i * (count + 1) + k], part);
    };
    const signature = ['integer', 'real', 'real', 'integer', 'integer'] as const;
    return compileKernel(arena.memory, 'separate', signature, (from, pressure, temperature, ...to) => {
      const feed = Array.from({ length: count }, (_, i) => load(from, i));
      const moles = Real.sum(feed);
      when(moles.above(0), () => {
        const split = flash.equilibrate(pressure, temperature, normalised(feed), [this.record, 0]);
        const vaporised = moles.times(split.vapourFraction);
        for (let i = 0; i < count; i++) {
          add(to[0], i, split.liquid.composition[i].times(moles.minus(vaporised)));
          add(to[1], i, split.vapour.composition[i].times(vaporised));
        }
        const { oil, gas } = phaseVolumes(split, moles);
        when(to[0].equals(OIL), () => add(Integer.of(VOLUMES), 0, oil));
        add(Integer.of(VOLUMES), 1, oil.plus(gas));
      });
    });
  }
}
