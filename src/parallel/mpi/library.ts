// Binds the few MPI calls that Permea makes, for either of the two binary interfaces in use.
import { createRequire } from 'node:module';
import { MpiError } from './error.js';

/** Of `koffi`, declared here because it is optional. */
interface NativeLibrary {
  func(prototype: string): (...values: unknown[]) => number;
  symbol(name: string, type: string): unknown;
}
interface Koffi {
  load(file: string, options: { global: boolean }): NativeLibrary;
  address(pointer: unknown): bigint;
}

/** On `MPI_COMM_WORLD`, in 32-bit words. MPI's default handler ends the job on an error, so none is returned. */
export interface Mpi {
  readonly rank: number;
  readonly size: number;
  /** Both only start the transfer; `words` must stay as they are until `waitForAll`. */
  send(words: Int32Array, peer: number): void;
  receive(words: Int32Array, peer: number): void;
  waitForAll(): void;
  /** Each rank's words are in their place in `all` beforehand. */
  allGather(all: Int32Array, counts: Int32Array, starts: Int32Array): void;
  finalize(): void;
  abort(status: number): void;
}

interface BinaryInterface {
  readonly handleType: string;
  readonly handleWords: number;
  readonly world: number;
  readonly word: number;
  readonly inPlace: number;
  readonly ignoreStatuses: number;
}

const OPEN_MPI_FILES = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH_FILES = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];
const MPICH: BinaryInterface = {
  handleType: 'int',
  handleWords: 1,
  world: 0x44000000,
  word: 0x4c000405,
  inPlace: -1,
  ignoreStatuses: 1,
};
/** Node has threads of its own, but only the main one calls MPI. */
const THREAD_FUNNELED = 1;

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)('koffi');
  } catch {
    throw new MpiError('MPI needs the optional package koffi: install it beside Permea with `npm install koffi`');
  }
}

function loadLibrary(koffi: Koffi, file: string | undefined): NativeLibrary {
  // MPICH's launcher sets this, and only its own library can talk to it.
  const families = process.env.PMI_RANK === undefined ? [OPEN_MPI_FILES, MPICH_FILES] : [MPICH_FILES, OPEN_MPI_FILES];
  let cause = '';
  for (const candidate of file === undefined ? [...families.flat(), 'libmpi.so'] : [file]) {
    try {
      // Open MPI's plug-ins look for its symbols in the global scope.
      return koffi.load(candidate, { global: true });
    } catch (error) {
      cause = (error as Error).message;
    }
  }
  throw new MpiError(
    `${file === undefined ? 'no MPI library was found' : `cannot load ${file} (${cause})`}: install Open MPI or MPICH ` +
      "(on Debian, `apt install openmpi-bin`), load your cluster's MPI module, or give the library's path with --mpi-library",
  );
}

function attempt<T>(lookUp: () => T): T | undefined {
  try {
    return lookUp();
  } catch {
    return undefined;
  }
}

function identify(koffi: Koffi, library: NativeLibrary): BinaryInterface {
  const address = (name: string) => attempt(() => Number(koffi.address(library.symbol(name, 'char'))));
  const [world, word] = ['ompi_mpi_comm_world', 'ompi_mpi_int'].map(address);
  if (world && word) return { handleType: 'intptr_t', handleWords: 2, world, word, inPlace: 1, ignoreStatuses: 0 };
  const version = Buffer.alloc(8192);
  attempt(() => library.func('int MPI_Get_library_version(void *, void *)')(version, new Int32Array(1)));
  if (/MPICH|MVAPICH|Intel/.test(version.toString())) return MPICH;
  throw new MpiError("the MPI library has neither Open MPI's interface nor MPICH's: name another with --mpi-library");
}

/** A library that does not belong to the launcher makes every process a job of its own, each writing the same files. */
function checkLauncher(size: number): void {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, SLURM_STEP_NUM_TASKS } = process.env;
  const launched = Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? SLURM_STEP_NUM_TASKS ?? 1);
  if (size > 1 || !(launched > 1)) return;
  throw new MpiError(
    `${launched} processes were started, but the MPI library sees only one: use that library's own launcher, ` +
      "or name the launcher's library with --mpi-library",
  );
}

/** Loads and initialises MPI, which a process can do only once. */
export function startMpi(file?: string): Mpi {
  // UCX, under both MPIs, patches the allocator as it loads, which corrupts the heap when other threads are running.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const koffi = loadKoffi();
  const library = loadLibrary(koffi, file);
  const { handleType, handleWords, world, word, inPlace, ignoreStatuses } = identify(koffi, library);
  const bind = (call: string) => library.func(`int MPI_${call.replaceAll('handle', handleType)}`);
  const ask = (call: string): number => {
    const answer = new Int32Array(1);
    bind(`${call}(handle, void *)`)(world, answer);
    return answer[0];
  };
  bind('Init_thread(void *, void *, int, void *)')(null, null, THREAD_FUNNELED, new Int32Array(1));
  const [rank, size] = ['Comm_rank', 'Comm_size'].map(ask);
  checkLauncher(size);

  const [send, receive] = ['Isend', 'Irecv'].map((call) =>
    bind(`${call}(void *, int, handle, int, int, handle, void *)`),
  );
  const waitAll = bind('Waitall(int, void *, intptr_t)');
  const allGather = bind('Allgatherv(intptr_t, int, handle, void *, void *, void *, handle, handle)');
  const requests = new Int32Array(2 * size * handleWords);
  const slots = Array.from({ length: 2 * size }, (_, slot) => requests.subarray(slot * handleWords));
  // Holding on to the arrays keeps the garbage collector from freeing what MPI is still using.
  const inFlight: (Int32Array | undefined)[] = slots.map(() => undefined);
  let pending = 0;
  const starting = (transfer: typeof send) => (words: Int32Array, peer: number) => {
    inFlight[pending] = words;
    transfer(words, words.length, word, peer, 0, world, slots[pending++]);
  };
  return {
    rank,
    size,
    send: starting(send),
    receive: starting(receive),
    waitForAll() {
      waitAll(pending, requests, ignoreStatuses);
      while (pending > 0) inFlight[--pending] = undefined;
    },
    allGather: (all, counts, starts) => allGather(inPlace, 0, word, all, counts, starts, word, world),
    finalize: () => bind('Finalize()')(),
    abort: (status) => bind('Abort(handle, int)')(world, status),
  };
}
