import type { VarianceForm } from './form.js';

/** Bollerslev (1986): the shock is `alpha * e^2`. */
export const garch: VarianceForm = {
  coefficients: ['alpha'],
  term: (_index, residual) => residual * residual,
  termSlope: (_index, residual) => 2 * residual,
  expectedShock: (regime) => regime.alpha,
  coordinates: [],
  decode: (alpha) => ({ alpha }),
  kernelId: 0,
};
