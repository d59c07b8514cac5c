import fs from 'node:fs';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the size limit',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOENT: 'no such directory',
  ENOTDIR: 'a part of the path is not a directory',
  EEXIST: 'a file of that name is in the way',
  EISDIR: 'a directory of that name is in the way',
  ENAMETOOLONG: 'the name is too long',
};
const OUT_OF_SPACE = ['ENOSPC', 'EDQUOT', 'EFBIG'];

// Declared here so that the package's types do not need Node's.
type SystemError = Error & { readonly code?: string };

/** A result file or directory could not be written. */
export class OutputError extends Error {
  override readonly name = 'OutputError';
  /** Whether the place was sound, but space ran out. */
  readonly isOutOfSpace: boolean;

  constructor(path: string, cause: SystemError) {
    super(`cannot write ${path}: ${CAUSES[cause.code ?? ''] ?? cause.message}`, { cause });
    this.isOutOfSpace = OUT_OF_SPACE.includes(cause.code ?? '');
  }
}

/** Runs a file operation, turning its failure into an `OutputError` about `path`. */
export function writing<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw new OutputError(path, error as SystemError);
  }
}

/** Creates the directory if need be, and checks it now rather than after the first time step. */
export function prepareDirectory(directory: string): void {
  writing(directory, () => {
    fs.mkdirSync(directory, { recursive: true });
    fs.accessSync(directory, fs.constants.W_OK);
  });
}

/** A file that grows by whole pieces, unbuffered, so that it can be read during a run and after one that was killed. */
export class OutputFile {
  private readonly descriptor: number;

  /** Keeps the first `length` bytes of the file that is there. */
  constructor(
    readonly path: string,
    public length = 0,
  ) {
    if (length > 0) writing(path, () => fs.truncateSync(path, length));
    this.descriptor = writing(path, () => fs.openSync(path, length > 0 ? 'a' : 'w'));
  }

  append(piece: Uint8Array | string): void {
    writing(this.path, () => {
      try {
        fs.writeFileSync(this.descriptor, piece);
      } catch (error) {
        // Half a record would make readers reject the whole file.
        if (fs.fstatSync(this.descriptor).size > this.length) fs.ftruncateSync(this.descriptor, this.length);
        throw error;
      }
    });
    this.length += Buffer.byteLength(piece);
  }

  close(): void {
    writing(this.path, () => fs.closeSync(this.descriptor));
  }
}

export function writeWholeFile(path: string, contents: Uint8Array | string): void {
  writing(path, () => fs.writeFileSync(path, contents));
}

export function writePieces(path: string, pieces: Iterable<Uint8Array | string>): void {
  const file = new OutputFile(path);
  try {
    for (const piece of pieces) file.append(piece);
  } finally {
    file.close();
  }
}
