import { encodeModule } from './encoding.js';
import { Integer } from './integer.js';
import { Real } from './real.js';
import { INTEGER, newLocal, perform, REAL, record, withoutDeadCode } from './trace.js';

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
  const module = new WebAssembly.Module(encodeModule(name, parameters, returnsReal, withoutDeadCode(instructions)));
  return new WebAssembly.Instance(module, { env: { memory } }).exports[name] as (...parameters: Numbers<S>) => number;
}
