import { describe, it } from 'vitest';
import { hamiltonFilter } from '../../src/model/filter.js';
import { matrixAt } from '../../src/model/transitions.js';
import { expectClose } from '../support/close.js';
import { hasShared, reference, referenceColumns } from '../support/shared.js';

describe.skipIf(!hasShared)('the filter against statsmodels', () => {
  it('equals every TVTP case', () => {
    const { r, z } = referenceColumns('data/tvtp.csv');
    for (const expected of reference('tvtp-statsmodels').cases) {
      const model = {
        mean: 'ar1',
        variance: 'garch',
        distribution: 'normal',
        varianceStart: expected.firstScoredRow === 0 ? 'sample' : 'unconditional',
        regimes: expected.mu.map((mu, k) => ({
          mu,
          phi: expected.phi[k],
          omega: expected.sigma2[k],
          alpha: 0,
          beta: 0,
        })),
        transitions: { kind: 'tvtp', a: expected.a, gamma: expected.gamma },
      };
      const pass = hamiltonFilter(model, { returns: r, driver: z }, expected.firstPredicted);
      expectClose(pass.logLikelihood, expected.logLik, 1e-8);
      expectClose(matrixAt(model.transitions, z[100]), expected.transitionIntoRow100, 1e-12);
      for (const { t, logDensity, predicted, filtered } of expected.rows) {
        expectClose(pass.logDensity[t], logDensity, 1e-8);
        expectClose(pass.predicted.subarray(3 * t, 3 * t + 3), predicted, 1e-8);
        expectClose(pass.filtered.subarray(3 * t, 3 * t + 3), filtered, 1e-8);
      }
    }
  });
});
