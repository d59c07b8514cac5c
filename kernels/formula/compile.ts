import { encodeModule } from './encoding.js';
import { Integer } from './integer.js';
import { Real } from './real.js';
import { append, INTEGER, newLocal, perform, REAL, record, withoutDeadCode } from './trace.js';

type Signature = readonly ('integer' | 'real')[];
type Symbols<S extends Signature> = { -readonly [K in keyof S]: S[K] extends 'real' ? Real : Integer };
type Numbers<S extends Signature> = { -readonly [K in keyof S]: number };

/**
 * Turns a formula into a WebAssembly function on `memory`. The formula runs once, here, on symbolic arguments, so the
 * kernel holds only the phases, tables and derivatives that this model has.
 */
export function compileKernel<const S extends Signature>(
  memory: WebAssembly.Memory,
  name: string,
  signature: S,
  formula: (...parameters: Symbols<S>) => unknown,
): (...parameters: Numbers<S>) => number {
  const parameters = signature.map((type) => newLocal(type === 'real' ? REAL : INTEGER));
  const symbols = parameters.map((local) => (local.type === REAL ? new Real(local) : new Integer(local)));
  const { result: returnsReal, instructions } = record(() => {
    const result = formula(...(symbols as Symbols<S>));
    if (result instanceof Real) perform([], result.operand);
    return result instanceof Real;
  });
  const callees = [...new Set(instructions.flatMap(({ callee }) => callee ?? []))];
  const module = new WebAssembly.Module(
    encodeModule(name, parameters, returnsReal, withoutDeadCode(instructions), callees),
  );
  const imports = { env: { memory }, callees: Object.fromEntries(callees.entries()) };
  return new WebAssembly.Instance(module, imports).exports[name] as (...parameters: Numbers<S>) => number;
}

/**
 * A formula that other formulas call instead of repeating its code. It is compiled at its first use, and takes and
 * gives its numbers through memory.
 */
export function procedure(memory: WebAssembly.Memory, name: string, body: () => void): () => void {
  let callee: (() => unknown) | undefined;
  return () => {
    callee ??= compileKernel(memory, name, [], () => void body());
    append({ operands: [], code: [], callee });
  };
}
