import { PAIR } from './encoding.js';
import type { Integer } from './integer.js';
import { pairOf, unpack } from './pairs.js';
import { Real } from './real.js';
import { access, type Place, read, write } from './storage.js';
import { compute, constantOf, type Local, type Operand, perform, VECTOR } from './trace.js';

/** What a number is stored as: its value, and its derivatives alone or in pairs. */
function partsOf({ operand, derivatives }: Real): Operand[] {
  const inPair = (unknown: number): Local | undefined => pairOf(derivatives.get(unknown), derivatives.get(unknown + 1));
  return [operand, ...[...derivatives].map(([unknown, part]) => inPair(unknown) ?? inPair(unknown - 1) ?? part)];
}

/**
 * A record of numbers with their derivatives for each index. The first write fixes the layout, which leaves out
 * constants and repeats, and only then is the memory allocated; so compile the writing kernel first. A pair of
 * derivatives shares one slot, in single precision.
 */
export class DualRecords {
  private readonly slots = new Map<Operand, number>();
  private layout: readonly Real[] = [];
  private data?: Float64Array;

  constructor(private readonly allocate: (recordLength: number) => Float64Array) {}

  write(index: Integer, values: readonly Real[]): void {
    if (this.data) throw new Error('only one kernel may write these records');
    this.layout = values;
    for (const operand of values.flatMap(partsOf)) {
      if (constantOf(operand) === undefined && !this.slots.has(operand)) this.slots.set(operand, this.slots.size);
    }
    this.data = this.allocate(this.slots.size);
    for (const [operand, slot] of this.slots) {
      const place: Place = [index, this.slots.size, slot];
      if (operand.type === VECTOR) {
        const [code, address] = access(this.data, place, PAIR.storeHalf);
        perform([...PAIR.toSingles, ...code, 0], address, operand);
      } else write(this.data, place, new Real(operand));
    }
  }

  /** Overwrites a record's values, from the same formula, and leaves its derivatives as they were. */
  writeValues(index: Integer, values: readonly Real[]): void {
    const { data, slots } = this;
    if (!data) throw new Error('these records are updated before any kernel writes them');
    const bySlot = new Map(values.map((value, position) => [slots.get(this.layout[position].operand), value]));
    for (const [slot, value] of bySlot) if (slot !== undefined) write(data, [index, slots.size, slot], value);
  }

  read(index: Integer): Real[] {
    const { data, slots } = this;
    if (!data) throw new Error('these records are read before any kernel writes them');
    const loaded = new Map<Operand, Operand>();
    for (const [operand, slot] of slots) {
      const place: Place = [index, slots.size, slot];
      if (operand.type === VECTOR) {
        const [code, address] = access(data, place, PAIR.loadHalf);
        const halves = unpack(compute(VECTOR, [...code, ...PAIR.toDoubles], address));
        for (const [half, part] of unpack(operand).entries()) loaded.set(part, halves[half]);
      } else loaded.set(operand, read(data, place).operand);
    }
    const load = (operand: Operand): Operand => loaded.get(operand) ?? operand;
    return this.layout.map(({ operand, derivatives }) => {
      const parts = [...derivatives].map(([unknown, part]) => [unknown, load(part)] as const);
      return new Real(load(operand), new Map(parts));
    });
  }
}
