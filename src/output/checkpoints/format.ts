// The checkpoint file, as docs/checkpoints.md describes it: a preamble, named sections in JSON, their arrays, a checksum.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { sharedArray } from '../../parallel/shared-array.js';
import { digestOf, withFile } from './digest.js';
import { CheckpointError } from './error.js';

const MAGIC = 'PERMEACP';
const FORMAT_VERSION = 1;
const PREAMBLE_BYTES = 16;
const CHECKSUM_BYTES = 32;
/** Node reads, writes and hashes less than 2 GiB in a call. */
export const MOST_BYTES_AT_ONCE = 2 ** 30;
const ARRAY_TYPES = { float64: Float64Array, float32: Float32Array, int32: Int32Array } as const;

interface ArrayPlace {
  readonly $array: keyof typeof ARRAY_TYPES;
  /** In bytes, from the end of the JSON. */
  readonly offset: number;
  readonly length: number;
}

function* bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Generator<Uint8Array> {
  for (let start = 0; start < byteLength; start += MOST_BYTES_AT_ONCE) {
    yield new Uint8Array(buffer, byteOffset + start, Math.min(MOST_BYTES_AT_ONCE, byteLength - start));
  }
}

/** The file's pieces, in order. They share the sections' typed arrays, which must not change until they are written. */
export function encodeCheckpoint(sections: object): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const text = JSON.stringify(sections, (_, value) => {
    if (Object.is(value, -0)) return { $number: '-0' };
    if (typeof value === 'number') return Number.isFinite(value) ? value : { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const [type] = Object.entries(ARRAY_TYPES).find(([, kind]) => value instanceof kind) ?? [];
    if (!type) throw new TypeError(`a checkpoint cannot hold a ${value.constructor.name}`);
    const place = { $array: type, offset, length: (value as Float64Array).length };
    arrays.push(...bytesOf(value));
    offset += value.byteLength;
    return place;
  });
  const json = Buffer.from(text);
  const preamble = Buffer.alloc(PREAMBLE_BYTES, MAGIC);
  preamble.writeUInt32LE(FORMAT_VERSION, 8);
  preamble.writeUInt32LE(json.length, 12);
  const pieces = [preamble, json, ...arrays];
  return [...pieces, pieces.reduce((hash, piece) => hash.update(piece), createHash('sha256')).digest()];
}

function decode(descriptor: number): unknown {
  const { size } = fs.fstatSync(descriptor);
  const bytesAt = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    fs.readSync(descriptor, bytes, 0, length, position);
    return bytes;
  };
  if (size < PREAMBLE_BYTES + CHECKSUM_BYTES) throw new Error('it is damaged or cut short');
  const preamble = bytesAt(0, PREAMBLE_BYTES);
  if (preamble.toString('latin1', 0, 8) !== MAGIC) throw new Error('it is damaged, or not a checkpoint');
  const end = size - CHECKSUM_BYTES;
  if (!digestOf(descriptor, end).equals(bytesAt(end, CHECKSUM_BYTES))) {
    throw new Error('it is damaged or cut short: its checksum does not match');
  }
  const [version, jsonBytes] = [preamble.readUInt32LE(8), preamble.readUInt32LE(12)];
  if (version > FORMAT_VERSION) throw new Error(`it has format version ${version}, which needs a later Permea`);

  // Threads read shared arrays in place.
  const readArray = ({ $array, offset, length }: ArrayPlace): ArrayBufferView => {
    const array = sharedArray<ArrayBufferView>(ARRAY_TYPES[$array], length);
    let position = PREAMBLE_BYTES + jsonBytes + offset;
    for (const bytes of bytesOf(array)) position += fs.readSync(descriptor, bytes, 0, bytes.length, position);
    return array;
  };
  return JSON.parse(bytesAt(PREAMBLE_BYTES, jsonBytes).toString(), (_, value) => {
    if (value?.$number) return Number(value.$number);
    return value?.$array ? readArray(value) : (value ?? undefined);
  });
}

export const refusal = (path: string, cause: string): CheckpointError =>
  new CheckpointError(`cannot resume from ${path}: ${cause}`);

/** The sections, or nothing if there is no such file. */
export function readCheckpoint(path: string): unknown {
  try {
    return withFile(path, decode);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    throw refusal(path, `${message}; run without resuming to start again`);
  }
}
