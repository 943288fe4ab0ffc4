import { mean } from '../numerics/moments.js';

const MAX_MULTIPLE = 40;
const LEVEL_ROWS = 24;

/**
 * Variances, each held to a multiple of the recent level or of the training mean, whichever is higher. A devaluation is
 * tens of thousands of normal hours; uncapped, it would keep every average that contains it high for months. Lasting
 * turmoil raises the level, and so the cap, within a few rows.
 */
export function cappedVariances(variances: Float64Array, trainRows: number): Float64Array {
  const floor = mean(variances.subarray(0, trainRows));
  let level = floor;
  const capped = new Float64Array(variances.length);
  for (let t = 0; t < capped.length; t++) {
    capped[t] = Math.min(variances[t], MAX_MULTIPLE * Math.max(level, floor));
    level += (capped[t] - level) / LEVEL_ROWS;
  }
  return capped;
}
