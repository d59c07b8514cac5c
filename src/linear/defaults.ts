import { MULTIGRID_DEFAULTS } from './multigrid/options.js';
import type { LinearSolverOptions } from './options.js';

/** The defaults are those for a reservoir's Jacobians. */
export function withDefaults(options: LinearSolverOptions) {
  return {
    method: 'fgmres',
    restart: 15,
    preconditioner: 'cpr',
    ...options,
    cpr: { stages: 'PF', decoupling: 'true-impes', ...options.cpr },
    amg: { ...MULTIGRID_DEFAULTS, ...options.amg },
  } as const;
}

export type SolverSettings = ReturnType<typeof withDefaults>;
