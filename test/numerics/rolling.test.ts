import { describe, expect, it } from 'vitest';
import { exponentialMean, rollingMean, rollingZScore } from '../../src/numerics/rolling.js';
import { expectClose } from '../support/close.js';
import { hasShared, reference, referenceColumns } from '../support/shared.js';

describe('moving statistics', () => {
  it.skipIf(!hasShared)('equal pandas', () => {
    const pandas = reference('rolling');
    const x = referenceColumns('data/dem2gbp.csv').r.slice(0, 200);
    expectClose(exponentialMean(x, 24), pandas.ewmAdjusted, 1e-12);
    expectClose(rollingMean(x, 30).slice(29), pandas.rollingMean.slice(29), 1e-12);
    expectClose(rollingZScore(x, 30).slice(29), pandas.rollingZ.slice(29), 1e-10);
  });

  it('use the values there are at the start', () => {
    expect([...rollingMean([2, 4, 6, 8, 10], 3)]).toEqual([2, 3, 4, 6, 8]);
    expectClose(exponentialMean([3, 6], 3), [3, 5], 1e-15);
  });

  it('forget a huge value completely', () => {
    expect(rollingMean([1e30, 1, 1, 1, 1], 3)[3]).toBe(1);
  });

  it('score a constant stretch as zero', () => {
    expect([...rollingZScore(new Float64Array(5).fill(0.1), 3)]).toEqual([0, 0, 0, 0, 0]);
  });
});
