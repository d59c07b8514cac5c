import type { Host } from '../parallel/host.js';
import { RANK_PROGRAM } from '../reservoir/program-address.js';

export interface HostFlags {
  readonly mpi?: boolean;
  readonly mpiLibrary?: string;
}

/** Runs `body` with the ranks that the flags ask for. Under MPI, only the first process runs it. */
export async function withHost(flags: HostFlags, body: (host: Host) => Promise<void>): Promise<void> {
  if (flags.mpi) {
    const [{ withMpi }, { reportError }] = await Promise.all([
      import('../parallel/mpi/host.js'),
      import('./report-error.js'),
    ]);
    const report = (error: unknown, rank: number): number => reportError(error, `rank ${rank}: `);
    return withMpi({ library: flags.mpiLibrary, program: RANK_PROGRAM, report }, body);
  }
  const { withThreads } = await import('../parallel/run-ranks.js');
  await withThreads((host) => {
    // Every run needs one thread, which can start while the rest of the program loads.
    host.warmUp(RANK_PROGRAM, 1);
    return body(host);
  });
}
