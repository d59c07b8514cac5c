// A user's own preconditioner. It comes as a module, because each thread has to load it for itself.
import type { BlockMatrix } from '../block-matrix.js';
import { SolverOptionError } from '../option-rules.js';
import type { Preconditioner } from '../preconditioner.js';

/** One thread's rows and columns of the matrix, as compressed rows of scalars numbered from 0. */
export interface LocalMatrix {
  readonly size: number;
  /** This many consecutive rows belong together. */
  readonly blockSize: number;
  /** Row i has the entries from `starts[i]` up to `starts[i + 1]`, by ascending column, the diagonal among them. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * What the module exports as `setUp`. It is called whenever the matrix's values change, and returns a function that
 * writes an approximate solution of `matrix z = r` into z, which starts as zeros, and leaves r as it is.
 */
export type PreconditionerSetUp = (matrix: LocalMatrix) => (r: Float64Array, z: Float64Array) => void;

function localMatrix({ rows, blockSize, diagonal, lower, upper, entryCount }: BlockMatrix): LocalMatrix {
  const size = rows * blockSize;
  const starts = new Int32Array(size + 1);
  const columns = new Int32Array(entryCount * blockSize ** 2);
  const values = new Float64Array(columns.length);
  let count = 0;
  const add = (column: number, blocks: ArrayLike<number>, entry: number, within: number): void => {
    for (let j = 0; j < blockSize && column < rows; j++, count++) {
      columns[count] = column * blockSize + j;
      values[count] = blocks[(entry * blockSize + j) * blockSize + within];
    }
  };
  for (let scalarRow = 0; scalarRow < size; scalarRow++) {
    const [row, within] = [Math.floor(scalarRow / blockSize), scalarRow % blockSize];
    for (const triangle of [lower, upper]) {
      if (triangle === upper) add(row, diagonal, row, within);
      for (let entry = triangle.starts[row]; entry < triangle.starts[row + 1]; entry++) {
        add(triangle.columns[entry], triangle.exactValues ?? triangle.values, entry, within);
      }
    }
    starts[scalarRow + 1] = count;
  }
  return { size, blockSize, starts, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

export async function loadUserModule(location: string): Promise<(matrix: BlockMatrix) => Preconditioner> {
  const fail = (cause: string): never => {
    throw new SolverOptionError(`the preconditioner ${location} ${cause}`);
  };
  const { setUp }: { setUp?: PreconditionerSetUp } = await import(location).catch((error: Error) =>
    fail(`cannot be loaded: ${error.message}`),
  );
  if (typeof setUp !== 'function') return fail('exports no function named setUp');
  return (matrix) => {
    const size = matrix.rows * matrix.blockSize;
    let solve: ReturnType<PreconditionerSetUp>;
    return {
      update() {
        solve = setUp(localMatrix(matrix));
        if (typeof solve !== 'function') fail('must return a function from setUp');
      },
      apply: (r, z) => solve(r.subarray(0, size), z.subarray(0, size).fill(0)),
    };
  };
}
