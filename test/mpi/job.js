// Runs the programs of the thread tests, given as JSON, on MPI ranks, and prints their results.
import { withMpi } from '../../dist/src/parallel/mpi/host.js';

function report(error, rank) {
  console.error(`rank ${rank}: ${error.message}`);
  return 3;
}

await withMpi({ report }, async (host) => {
  const program = new URL('../parallel/programs.js', import.meta.url);
  console.log(JSON.stringify(await host.run({ program, ranks: host.processes, input: JSON.parse(process.argv[2]) })));
});
