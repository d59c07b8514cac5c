/** MPI cannot be used as things are installed. The message gives the remedy. */
export class MpiError extends Error {
  override readonly name = 'MpiError';
}
