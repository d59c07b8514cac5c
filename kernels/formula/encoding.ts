// The parts of the WebAssembly binary format that compiled formulas use.
import { numberLocals } from './locals.js';
import { INTEGER, type Instruction, type Local, REAL } from './trace.js';

const NO_RESULT = 0x40;
const [CALL, GET_LOCAL, SET_LOCAL, INTEGER_CONSTANT, REAL_CONSTANT] = [0x10, 0x20, 0x21, 0x41, 0x44];

export const OPCODE = {
  block: [0x02, NO_RESULT],
  loop: [0x03, NO_RESULT],
  if: [0x04, NO_RESULT],
  else: [0x05],
  end: [0x0b],
  repeatIf: [0x0d, 0],
  select: [0x1b],
  isZero: [0x45],
  integerEqual: [0x46],
  integerBelow: [0x48],
  realBelow: [0x63],
  integerAdd: [0x6a],
  integerSubtract: [0x6b],
  integerMultiply: [0x6c],
  and: [0x71],
  or: [0x72],
  xor: [0x73],
  shiftRight: [0x76],
  absolute: [0x99],
  negate: [0x9a],
  nearest: [0x9e],
  squareRoot: [0x9f],
  add: [0xa0],
  subtract: [0xa1],
  multiply: [0xa2],
  divide: [0xa3],
  toSingle: [0xb6],
  fromInteger: [0xb7],
  toDouble: [0xbb],
  truncate: [0xfc, 0x02],
} as const;

/** On two doubles, or the two singles in the low half of a vector. */
export const PAIR = {
  load: [0xfd, 0x00],
  store: [0xfd, 0x0b],
  splat: [0xfd, 0x14],
  replaceSecond: [0xfd, 0x22, 1],
  storeHalf: [0xfd, 0x5b],
  toSingles: [0xfd, 0x5e],
  toDoubles: [0xfd, 0x5f],
  negateSingles: [0xfd, 0xe1, 0x01],
  shuffle: [0xfd, 0x0d],
  extract: [0xfd, 0x21],
  loadHalf: [0xfd, 0x5d],
  negate: [0xfd, 0xed, 0x01],
  add: [0xfd, 0xf0, 0x01],
  subtract: [0xfd, 0xf1, 0x01],
  multiply: [0xfd, 0xf2, 0x01],
} as const;

export const LOAD = { byte: [0x2d], integer: [0x28], single: [0x2a], double: [0x2b] } as const;
export const STORE = { byte: [0x3a], integer: [0x36], single: [0x38], double: [0x39] } as const;

export function unsigned(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push((rest % 128) | 128);
  return [...bytes, rest];
}

function signed(value: number): number[] {
  const bytes: number[] = [];
  let rest = value | 0;
  for (; rest >= 64 || rest < -64; rest >>= 7) bytes.push((rest & 127) | 128);
  return [...bytes, rest & 127];
}

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: readonly (readonly number[])[]): number[] => unsigned(items.length).concat(...items);
const section = (id: number, items: readonly (readonly number[])[]): number[] => [id].concat(sized(list(items)));
const text = (name: string): number[] => sized([...Buffer.from(name)]);

/** No operand, target or call takes more bytes than this. */
const LONGEST_PART = 9;

function encodeBody(
  parameters: readonly Local[],
  instructions: readonly Instruction[],
  callees: readonly unknown[],
): Buffer {
  const header = list(numberLocals(parameters, instructions, OPCODE).map((type) => [1, type]));
  const most = instructions.reduce(
    (sum, { operands, code }) => sum + code.length + LONGEST_PART * (operands.length + 1),
    1,
  );
  const bytes = Buffer.allocUnsafe(header.length + most);
  let end = 0;
  const add = (code: readonly number[]): void => {
    for (let i = 0; i < code.length; i++) bytes[end++] = code[i];
  };
  const addIndex = (opcode: number, index: number): void => {
    bytes[end++] = opcode;
    let rest = index;
    for (; rest >= 128; rest >>= 7) bytes[end++] = rest | 128;
    bytes[end++] = rest;
  };
  add(header);
  for (const { operands, code, target, callee } of instructions) {
    for (const operand of operands) {
      if (!('constant' in operand)) addIndex(GET_LOCAL, operand.index);
      else if (operand.type === INTEGER) add([INTEGER_CONSTANT, ...signed(operand.constant)]);
      else {
        bytes[end] = REAL_CONSTANT;
        end = bytes.writeDoubleLE(operand.constant, end + 1);
      }
    }
    add(code);
    if (callee) addIndex(CALL, callees.indexOf(callee));
    if (target) addIndex(SET_LOCAL, target.index);
  }
  add(OPCODE.end);
  return bytes.subarray(0, end);
}

/** A module that imports a rank's shared memory and its callees, and exports one function under `name`, for profilers. */
export function encodeModule(
  name: string,
  parameters: readonly Local[],
  returnsReal: boolean,
  instructions: readonly Instruction[],
  callees: readonly unknown[],
): Uint8Array<ArrayBuffer> {
  const signature = [0x60, ...sized(parameters.map(({ type }) => type)), ...sized(returnsReal ? [REAL] : [])];
  const sharedMemory = [0x02, 0x03, 0, ...unsigned(65536)];
  const imports = callees.map((_, index) => [...text('callees'), ...text(String(index)), 0, 1]);
  const own = unsigned(callees.length);
  const body = encodeBody(parameters, instructions, callees);
  const codeHeader = [1, ...unsigned(body.length)];
  const before = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, [signature, [0x60, 0, 0]]),
    section(2, [[...text('env'), ...text('memory'), ...sharedMemory], ...imports]),
    section(3, [[0]]),
    section(7, [[...text(name), 0, ...own]]),
    [10, ...unsigned(codeHeader.length + body.length), ...codeHeader],
  );
  const after = [0, ...sized([...text('name'), ...section(1, [[...own, ...text(name)]])])];
  return Buffer.concat([Uint8Array.from(before), body, Uint8Array.from(after)]);
}
