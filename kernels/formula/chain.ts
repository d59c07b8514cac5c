// The chain rule, taken in stages. Where many unknowns reach a formula through few inputs, or a formula has few
// outputs, it is cheaper to differentiate by the inputs first.
import { Real } from './real.js';

/** Inputs take negative numbers as unknowns, and nested formulas lower ones. */
let lowestUnknown = 0;

/** The same as `formula(inputs)`. It may also use other numbers with derivatives. */
export function chained(inputs: readonly Real[], formula: (inputs: Real[]) => readonly Real[]): Real[] {
  const highest = lowestUnknown - 1;
  lowestUnknown -= inputs.length;
  try {
    const outputs = formula(inputs.map((each, i) => (each.derivatives.size > 0 ? each.asUnknown(highest - i) : each)));
    return outputs.map((output) => {
      const others = new Map([...output.derivatives].filter(([unknown]) => unknown > highest));
      const terms = inputs.map(({ tangent }, i) => tangent.times(output.derivative(highest - i)));
      return Real.sum([new Real(output.operand, others), ...terms]);
    });
  } finally {
    lowestUnknown += inputs.length;
  }
}
