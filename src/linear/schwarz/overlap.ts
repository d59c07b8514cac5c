import { exchangeUnsized } from '../../parallel/collectives.js';
import type { Message } from '../../parallel/communicator.js';
import { distinct, Halo } from '../../parallel/halo.js';
import type { Arena } from '../../parallel/memory.js';
import type { BlockMatrix } from '../block-matrix.js';

function forEachInRow(matrix: BlockMatrix, row: number, visit: (column: number, address: number) => void): void {
  const blockBytes = 4 * matrix.blockSize ** 2;
  for (let side = 0; side < 2; side++) {
    const { starts, columns, values } = side ? matrix.upper : matrix.lower;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      visit(columns[entry], values.byteOffset + entry * blockBytes);
    }
  }
}

/** Collective. Each peer's off-diagonal entries in the halo's ghost rows, as pairs of a global row and column. */
function fetchRows(matrix: BlockMatrix, halo: Halo): { sent: Message[]; addresses: number[]; received: Message[] } {
  const addresses: number[] = [];
  const sent = halo.exportShares.map(({ peer, start, end }) => {
    const pairs: number[] = [];
    for (const row of halo.exports.subarray(start, end)) {
      forEachInRow(matrix, row, (column, address) => {
        pairs.push(halo.first + row, matrix.halo.globalNumber(column));
        addresses.push(address);
      });
    }
    return { peer, words: Int32Array.from(pairs) };
  });
  const senders = halo.ghostShares.map(({ peer }) => peer);
  return { sent, addresses, received: exchangeUnsized(halo.rank.communicator, sent, senders) };
}

/** A rank's rows, and copies of the other ranks' rows that are within some steps of them in the matrix's graph. */
export class Overlap {
  /** Its ghosts are the copied rows. */
  readonly halo: Halo;
  readonly diagonal: Float64Array;
  private readonly ghostEntries: Message[];
  private readonly exportedAddresses: Int32Array;
  private readonly exportedBlocks: Int32Array;
  private readonly sends: Message[];
  private readonly receives: Message[];

  /** Collective. */
  constructor(
    arena: Arena,
    readonly matrix: BlockMatrix,
    layers: number,
  ) {
    const { rank, starts, first, owned, ghosts } = matrix.halo;
    let halo = new Halo(rank, arena, starts, layers > 0 ? ghosts : new Int32Array(0));
    let rows = fetchRows(matrix, halo);
    for (let layer = 1; layer < layers; layer++) {
      const reached = Int32Array.from([halo.ghosts, ...rows.received.map(({ words }) => words)].flatMap((a) => [...a]));
      halo = new Halo(rank, arena, starts, distinct(reached.filter((row) => row < first || row >= first + owned)));
      rows = fetchRows(matrix, halo);
    }
    const area = matrix.blockSize ** 2;
    this.halo = halo;
    this.diagonal = arena.reserve(Float64Array, halo.length * area);
    this.ghostEntries = rows.received;
    this.exportedAddresses = arena.copy(Int32Array, rows.addresses);
    this.exportedBlocks = arena.reserve(Int32Array, rows.addresses.length * area);
    let end = 0;
    this.sends = rows.sent.map(({ peer, words }) => {
      const start = end;
      end += (words.length / 2) * area;
      return { peer, words: this.exportedBlocks.subarray(start, end) };
    });
    this.receives = rows.received.map(({ peer, words }) => ({
      peer,
      words: arena.reserve(Int32Array, (words.length / 2) * area),
    }));
  }

  /** Collective. Follows the matrix's new values. */
  refresh(): void {
    const { halo, matrix, exportedAddresses: addresses } = this;
    const area = matrix.blockSize ** 2;
    halo.rank.kernels.gatherBlocks(addresses.byteOffset, addresses.length, area, this.exportedBlocks.byteOffset);
    halo.rank.communicator.exchange(this.sends, this.receives);
    this.diagonal.set(matrix.diagonal.subarray(0, halo.owned * area));
    halo.update(this.diagonal, area);
  }

  /** Visits the off-diagonal entries among these rows, by local numbers and the address of an f32 block. */
  forEachEntry(visit: (row: number, column: number, address: number) => void): void {
    const { halo, matrix } = this;
    const visitIfInside = (row: number, globalColumn: number, address: number): void => {
      const column = halo.localNumber(globalColumn);
      if (column < halo.length && halo.globalNumber(column) === globalColumn) visit(row, column, address);
    };
    for (let row = 0; row < halo.owned; row++) {
      forEachInRow(matrix, row, (column, address) => visitIfInside(row, matrix.halo.globalNumber(column), address));
    }
    for (const [peer, { words }] of this.ghostEntries.entries()) {
      const blocks = this.receives[peer].words.byteOffset;
      for (let entry = 0; 2 * entry < words.length; entry++) {
        const address = blocks + 4 * entry * matrix.blockSize ** 2;
        visitIfInside(halo.localNumber(words[2 * entry]), words[2 * entry + 1], address);
      }
    }
  }
}
