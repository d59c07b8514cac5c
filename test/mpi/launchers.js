// The MPI launchers on this machine, each held to shared memory and the loopback interface.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const says = (command, pattern) => pattern.test(spawnSync(command, ['--version'], { encoding: 'utf8' }).stdout ?? '');

function hasKoffi() {
  try {
    return Boolean(createRequire(import.meta.url)('koffi'));
  } catch {
    return false;
  }
}

const LOCAL = {
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_oob_tcp_if_include: 'lo',
  OMPI_MCA_mpi_yield_when_idle: '1',
  UCX_TLS: 'self,sm',
};

function launcher(name, pattern, command, ...flags) {
  const lack = hasKoffi() ? !says(command, pattern) && name : 'koffi';
  return {
    name,
    require: ({ skip }) => skip(Boolean(lack), `${lack} is not installed`),
    launch: (ranks, ...args) =>
      spawnSync(command, [...flags, '-np', `${ranks}`, process.execPath, ...args], {
        encoding: 'utf8',
        timeout: 100_000,
        env: { ...process.env, ...LOCAL },
      }),
  };
}

export const OPEN_MPI = launcher(
  'Open MPI',
  /Open MPI/,
  'mpirun',
  '--allow-run-as-root',
  '--oversubscribe',
  '--host',
  'localhost',
);
export const MPICH = launcher(
  'MPICH',
  /HYDRA/,
  'mpirun.mpich',
  '-launcher',
  'fork',
  '-hosts',
  '127.0.0.1',
  '-iface',
  'lo',
);
