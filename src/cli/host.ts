import type { Host } from '../parallel/host.js';
import { RANK_PROGRAM } from '../reservoir/program-address.js';

/** Runs `body` with the ranks that the flags ask for. */
export async function withHost(_flags: object, body: (host: Host) => Promise<void>): Promise<void> {
  const { withThreads } = await import('../parallel/run-ranks.js');
  await withThreads((host) => {
    // Every run needs one thread, which can start while the rest of the program loads.
    host.warmUp(RANK_PROGRAM, 1);
    return body(host);
  });
}
