// Records the WebAssembly instructions of one function while a formula runs on symbolic values.

export const INTEGER = 0x7f;
export const REAL = 0x7c;
export const VECTOR = 0x7b;
export type ValueType = typeof INTEGER | typeof REAL | typeof VECTOR;

export interface Local {
  readonly type: ValueType;
  index: number;
  uses: number;
  /** Positions among the instructions. */
  firstUse: number;
  lastUse: number;
  /** Of a SIMD value that holds two derivatives, and of each of those. */
  halves?: readonly Local[];
  pair?: Local;
}

interface Constant {
  readonly type: ValueType;
  readonly constant: number;
}

export type Operand = Local | Constant;

/** Pushes the operands, runs the code and stores any result. One with a target has no other effect. */
export interface Instruction {
  readonly operands: readonly Operand[];
  readonly code: readonly number[];
  readonly target?: Local;
  /** A kernel without parameters or result, which is called after the code. */
  readonly callee?: () => unknown;
}

let recording: Instruction[] | undefined;

export function constantOf(operand: Operand): number | undefined {
  return 'constant' in operand ? operand.constant : undefined;
}

export function newLocal(type: ValueType): Local {
  return { type, index: -1, uses: 0, firstUse: -1, lastUse: -1, halves: undefined, pair: undefined };
}

export function append(instruction: Instruction): void {
  if (!recording) throw new Error('a formula can only run while a kernel is being compiled');
  recording.push(instruction);
}

export function compute(type: ValueType, code: readonly number[], ...operands: Operand[]): Local {
  const target = newLocal(type);
  append({ operands, code, target });
  return target;
}

export function perform(code: readonly number[], ...operands: Operand[]): void {
  append({ operands, code });
}

export function assign(target: Local, source: Operand): void {
  append({ operands: [source], code: [], target });
}

/** Runs `body` and returns what it emitted, after `instructions`, apart from the enclosing trace. */
export function record<T>(body: () => T, instructions: Instruction[] = []): { result: T; instructions: Instruction[] } {
  const enclosing = recording;
  recording = instructions;
  try {
    return { result: body(), instructions };
  } finally {
    recording = enclosing;
  }
}

/** Drops what nothing reads, so that a kernel pays only for the values and derivatives that it uses. */
export function withoutDeadCode(instructions: readonly Instruction[]): Instruction[] {
  const count = (instruction: Instruction, change: number): void => {
    for (const operand of instruction.operands) if ('uses' in operand) operand.uses += change;
  };
  for (const instruction of instructions) count(instruction, 1);
  const kept: Instruction[] = [];
  for (const instruction of instructions.toReversed()) {
    if (instruction.target?.uses === 0) count(instruction, -1);
    else kept.push(instruction);
  }
  return kept.reverse();
}
