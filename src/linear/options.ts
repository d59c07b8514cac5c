export interface LinearSolverOptions {
  readonly maxIterations?: number;
}
