// Engines allow a function 50,000 locals, so a very long formula must use them again.
import type { Instruction, Local } from './trace.js';

/**
 * The position of the last instruction that reads each local whose place can then go to another: one that is set only
 * once, and not read inside a loop that begins after that.
 */
export function lastReads(
  instructions: readonly Instruction[],
  opcodes: Record<'loop' | 'repeatIf', readonly number[]>,
): Map<Local, number> {
  const setAt = new Map<Local, number>();
  const readAt = new Map<Local, number>();
  const kept = new Set<Local>();
  const loopStarts: number[] = [];
  for (const [position, { operands, code, target }] of instructions.entries()) {
    for (const operand of operands) {
      if ('constant' in operand) continue;
      readAt.set(operand, position);
      if ((setAt.get(operand) ?? -1) < (loopStarts.at(-1) ?? 0)) kept.add(operand);
    }
    if (target && setAt.has(target)) kept.add(target);
    if (target) setAt.set(target, position);
    if (code === opcodes.loop) loopStarts.push(position);
    if (code === opcodes.repeatIf) loopStarts.pop();
  }
  for (const local of kept) readAt.delete(local);
  return readAt;
}
