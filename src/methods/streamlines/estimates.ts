// What the lines so far have found in each cell, on every rank.
import {
  compileKernel,
  forRange,
  type Integer,
  Real,
  readInteger,
  when,
  write,
  writeInteger,
} from '../../../kernels/formula/index.js';
import { rankStarts } from '../../parallel/collectives.js';
import { wordsOf } from '../../parallel/communicator.js';
import type { Rank } from '../../parallel/rank.js';
import { Rows } from './rows.js';
import { scaled } from './vectors.js';

export interface Sample {
  /** From an injector to the cell's middle. */
  readonly timeOfFlight: Real;
  /** Of the content, over the step. */
  readonly change: Real[];
  /** What leaves the cell, as in `LineSolver`. */
  readonly passed: Real[];
}

const PARTS = ['timeOfFlight', 'change', 'passed'] as const;
type Part = (typeof PARTS)[number];

export class Estimates {
  /** One bundle's, each with its cell's number in place of the first field. */
  private readonly samples: Rows<Part | 'cell'>;
  private readonly cellNumbers: Int32Array;
  /** By cell, the number of samples and their sums. */
  private readonly sums: Rows<Part | 'count'>;
  /** A bit for each cell that has samples. Lines ask at every cell, and so few words stay in the processor's cache. */
  private readonly marks: Int32Array;
  private readonly bits: Int32Array;
  /** This rank's bundles of the round: each one's number, the length of its samples in words, and those. */
  private posted = new Int32Array(0);
  private postedLength = 0;
  private gathered = new Int32Array(0);
  private readonly addSamples: (count: number) => void;

  constructor(
    private readonly rank: Rank,
    cellCount: number,
    widths: { readonly change: number; readonly passed: number },
    mostSamples: number,
  ) {
    this.samples = new Rows(rank.arena, 'single', mostSamples, { cell: 1, timeOfFlight: 1, ...widths });
    this.sums = new Rows(rank.arena, 'single', cellCount, { count: 1, timeOfFlight: 1, ...widths });
    this.marks = rank.arena.zeros(Int32Array, Math.ceil(cellCount / 32));
    this.bits = rank.arena.copy(
      Int32Array,
      Array.from({ length: 32 }, (_, bit) => 1 << bit),
    );
    this.cellNumbers = wordsOf(this.samples.values);
    this.addSamples = compileKernel(rank.arena.memory, 'addSamples', ['integer'], (count) =>
      forRange(0, count, (sample) => {
        const cell = readInteger(this.cellNumbers, [sample, this.samples.width, 0]);
        when(this.has(cell).not(), () => {
          for (let k = 0; k < this.sums.width; k++) write(this.sums.values, [cell, this.sums.width, k], 0);
        });
        this.sums.add(cell, 'count', [Real.of(1)]);
        for (const part of PARTS) this.sums.add(cell, part, this.samples.get(sample, part));
        const word = cell.shiftedRight(5);
        writeInteger(this.marks, word, readInteger(this.marks, word).or(readInteger(this.bits, cell.and(31))));
      }),
    );
  }

  clear(): void {
    this.marks.fill(0);
  }

  /** A formula. */
  has(cell: Integer): Integer {
    return readInteger(this.marks, cell.shiftedRight(5))
      .and(readInteger(this.bits, cell.and(31)))
      .equals(0)
      .not();
  }

  /** A formula: the mean of a cell's samples. */
  of(cell: Integer): Sample {
    const weight = this.sums.one(cell, 'count').inverse();
    const [[timeOfFlight], change, passed] = PARTS.map((part) => scaled(this.sums.get(cell, part), weight));
    return { timeOfFlight, change, passed };
  }

  /** A formula: sets a sample of the bundle in hand. */
  write(index: Integer, cell: Integer, sample: Sample): void {
    writeInteger(this.cellNumbers, [index, this.samples.width, 0], cell);
    this.samples.set(index, sample);
  }

  /** Keeps the bundle's samples until the round ends, so that no line depends on which were done before it. */
  post(bundle: number, count: number): void {
    const words = count * this.samples.width;
    const end = this.postedLength + 2 + words;
    if (end > this.posted.length) {
      const larger = new Int32Array(2 * end);
      larger.set(this.posted);
      this.posted = larger;
    }
    this.posted.set([bundle, words], this.postedLength);
    this.posted.set(this.cellNumbers.subarray(0, words), this.postedLength + 2);
    this.postedLength = end;
  }

  /** Collective. Adds all ranks' samples in the order of their bundles, whoever took them. */
  endRound(): void {
    const all = this.gatherPosted();
    const bundles: Int32Array[] = [];
    for (let at = 0; at < all.length; at += 2 + all[at + 1])
      bundles[all[at]] = all.subarray(at + 2, at + 2 + all[at + 1]);
    for (const words of bundles) {
      this.cellNumbers.set(words);
      this.addSamples(words.length / this.samples.width);
    }
    this.postedLength = 0;
  }

  private gatherPosted(): Int32Array {
    const { communicator } = this.rank;
    const own = this.posted.subarray(0, this.postedLength);
    if (communicator.size === 1) return own;
    const starts = rankStarts(communicator, own.length);
    const total = starts[communicator.size];
    if (total > this.gathered.length) this.gathered = new Int32Array(2 * total);
    communicator.allGather(own, starts, this.gathered);
    return this.gathered.subarray(0, total);
  }
}
