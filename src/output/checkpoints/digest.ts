import { createHash } from 'node:crypto';
import fs from 'node:fs';

const CHUNK_BYTES = 2 ** 20;

/** Lends `body` a file's descriptor. */
export function withFile<T>(path: string, body: (descriptor: number) => T): T {
  const descriptor = fs.openSync(path, 'r');
  try {
    return body(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The SHA-256 of a file's first `length` bytes. */
export function digestOf(descriptor: number, length = fs.fstatSync(descriptor).size): Buffer {
  const hash = createHash('sha256');
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, length));
  for (let position = 0, count = 1; position < length && count > 0; position += count) {
    count = fs.readSync(descriptor, chunk, 0, Math.min(chunk.length, length - position), position);
    hash.update(chunk.subarray(0, count));
  }
  return hash.digest();
}
