import { tabulate } from './columns.js';
import { clamp, mean } from './moments.js';
import { type Design, Ridge, predictAll } from './ridge.js';

const SCORING_STEPS = 6;
/** Forecasts stay within this many e-folds of the mean, whatever a pegged stretch does to the fit. */
const REACH = 7;

/**
 * The log of a positive target's conditional mean, for every row of the columns, fitted on the design's rows. This is
 * the gamma regression with a log link, which minimises QLIKE. Its Fisher weights are all 1, so each scoring step is
 * a ridge regression on the same Gram matrix.
 */
export function logMeanRegression(design: Design, target: Float64Array, penalty: number): Float64Array {
  const ridge = new Ridge(design);
  const typical = mean(tabulate(design.rows.length, (i) => target[design.rows[i]]));
  const [low, high] = [Math.log(typical) - REACH, Math.log(typical) + REACH];
  const logMeans = new Float64Array(target.length);
  const working = tabulate(target.length, (t) => Math.log(target[t] + 0.1 * typical));
  for (let step = 0; step < SCORING_STEPS; step++) {
    predictAll(ridge.solve(working, penalty), design.columns, logMeans);
    for (let t = 0; t < target.length; t++) {
      logMeans[t] = clamp(logMeans[t], low, high);
      working[t] = logMeans[t] + target[t] * Math.exp(-logMeans[t]) - 1;
    }
  }
  return logMeans;
}
