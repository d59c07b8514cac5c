export interface Job<Input, Event> {
  /** A module that exports a `RankProgram` as `run`. */
  readonly program: URL;
  readonly ranks: number;
  readonly input: Input;
  /** Replaces `input` where ranks share no memory with the caller: all that one rank needs, and no more. */
  readonly inputOf?: (rank: number) => Input;
  /** Whether it only prepares the input of a later job. */
  readonly isSetUp?: boolean;
  readonly onEvent?: (event: Event) => void;
}

/** Where ranks run: on this process's threads, or on MPI processes. */
export interface Host {
  /** Set where the launcher, not the job, chooses the number of ranks. They may then be on other machines. */
  readonly processes?: number;
  /** Lets ranks load a program while the caller prepares its input. */
  warmUp(program: URL, ranks: number): void;
  /** Resolves to each rank's result, or rejects with the first error of a rank or of `onEvent`. */
  run<Input, Event, Result>(job: Job<Input, Event>): Promise<Result[]>;
}
