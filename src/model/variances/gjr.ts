import { required } from '../coordinate.js';
import type { VarianceForm } from './form.js';

/**
 * Glosten, Jagannathan and Runkle (1993): the shock is `(alpha + gamma * [e < 0]) * e^2`.
 * `gamma` may be as low as `-alpha`, since which way is down is arbitrary for a currency pair.
 */
export const gjr: VarianceForm = {
  coefficients: ['alpha', 'gamma'],
  term: (index, residual) => (index === 0 || residual < 0 ? residual * residual : 0),
  termSlope: (index, residual) => (index === 0 || residual < 0 ? 2 * residual : 0),
  expectedShock: (regime, kappa) => regime.alpha.plus(kappa().times(required(regime.gamma))),
  coordinates: [{ name: 'gamma', bounds: [0, 1], likely: [0.4, 0.9], pins: ['gamma', 'alpha'] }],
  decode(expectedShock, [shareFromFalls], kappa) {
    const downside = kappa();
    const alpha = expectedShock.times(shareFromFalls.complement()).over(downside.complement());
    return { alpha, gamma: expectedShock.times(shareFromFalls).over(downside).minus(alpha) };
  },
  kernelId: 1,
};
