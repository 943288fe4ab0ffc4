import type { VarianceForm } from './form.js';
import { garch } from './garch.js';

/** The shock is `alpha` times the row's realised variance, a far less noisy measure than its squared return. */
export const realized: VarianceForm = {
  ...garch,
  term: (_index, _residual, realizedVariance) => realizedVariance,
  termSlope: () => 0,
  kernelId: 2,
};
