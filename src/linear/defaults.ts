import { MULTIGRID_DEFAULTS } from './multigrid/options.js';
import type { LinearSolverOptions } from './options.js';

/** The defaults are those for a reservoir's Jacobians. */
export function withDefaults(options: LinearSolverOptions) {
  const { preconditioner = 'cpr' } = options;
  const isModule = String(preconditioner).startsWith('file:');
  return {
    method: 'fgmres',
    restart: 15,
    ...options,
    preconditioner: isModule ? 'schwarz' : preconditioner,
    cpr: { stages: 'PF', decoupling: 'true-impes', ...options.cpr },
    schwarz: {
      overlap: 0,
      factorisation: 'dilu',
      fillLevel: 0,
      dropTolerance: 1e-3,
      fill: 10,
      ordering: 'natural',
      ...options.schwarz,
      ...(isModule && { factorisation: preconditioner }),
    },
    amg: { ...MULTIGRID_DEFAULTS, ...options.amg },
  } as const;
}

export type SolverSettings = ReturnType<typeof withDefaults>;
