/** A run cannot be resumed from its checkpoint, or its checkpoint options are unusable. Nothing has been changed. */
export class CheckpointError extends Error {
  override readonly name = 'CheckpointError';
}
