import { release } from '../numerics/columns.js';
import { conditionalMean } from './means.js';
import { type Model, type Observations, firstScoredRow, realizedOf } from './model.js';
import { observationLogPdf } from './observation.js';
import { innovationOf } from './regime.js';
import { longRunShares, writeMatrix } from './transitions.js';
import { firstVariance, varianceStep } from './variance.js';

/**
 * A model run over T rows, with K regimes. Arrays are row-major. Those with T + 1 rows condition on the rows before
 * their own, so their last row is the forecast for the row after the data.
 */
export interface FilterPass {
  logLikelihood: number;
  /** (T + 1) x K: each regime's probability given the earlier rows. */
  predicted: Float64Array;
  /** (T + 1) x K: each regime's conditional mean and variance. */
  means: Float64Array;
  variances: Float64Array;
  /** T x K: each regime's probability given the rows up to and including this one. */
  filtered: Float64Array;
  /** T: the log of the predictive density at the return; 0 for a row that is not scored. */
  logDensity: Float64Array;
  /** T: the row's term of the log-likelihood, which also scores the second observation where there is one. */
  logJointDensity: Float64Array;
}

/**
 * Hamilton's (1989) filter over the parallel variance recursions of Haas, Mittnik and Paolella (2004). This is the
 * likelihood's definition; the kernel is tested against it.
 *
 * The driver may have one more entry than the returns, for the forecast row; without it, its last value is held.
 * `firstPredicted` replaces the predicted distribution on the first scored row.
 */
export function hamiltonFilter(model: Model, data: Observations, firstPredicted?: number[]): FilterPass {
  const { transitions } = model;
  const driver = transitions.kind === 'tvtp' ? data.driver : undefined;
  const matrix = new Float64Array(model.regimes.length ** 2);
  writeMatrix(transitions, undefined, matrix);
  const chain: Chain = {
    start: Float64Array.from(longRunShares(transitions)),
    firstScored: firstScoredRow(model.varianceStart),
    firstPredicted,
    matrixInto(row) {
      if (driver) writeMatrix(transitions, driver[Math.min(row, driver.length - 1)], matrix);
      return matrix;
    },
  };
  const moments = conditionalMoments(model, data);
  const ofReturns = innovationLogPdfs(model, data.returns, moments);
  const logRealized = model.observes && data.logRealized;
  const ofRealized = logRealized && observationLogPdfs(model, logRealized, moments.variances);
  const pass = recursion(chain, moments.variances, ofReturns, logRealized, ofRealized);
  release(ofRealized ? [ofReturns, ofRealized] : [ofReturns]);
  return { ...pass, ...moments };
}

type Moments = Pick<FilterPass, 'means' | 'variances'>;

interface Chain {
  start: Float64Array;
  firstScored: number;
  firstPredicted: number[] | undefined;
  /** Row-major. It holds until the next call. */
  matrixInto(row: number): Float64Array;
}

/** Predicts and updates, row by row. It sees only numbers, so V8 compiles it once for all kinds of model. */
function recursion(
  { start, firstScored, firstPredicted, matrixInto }: Chain,
  variances: Float64Array,
  ofReturns: Float64Array,
  logRealized: Float64Array | undefined,
  ofRealized: Float64Array | undefined,
): Omit<FilterPass, keyof Moments> {
  const count = start.length;
  const rows = ofReturns.length / count;
  const predicted = new Float64Array((rows + 1) * count);
  const filtered = new Float64Array(rows * count);
  const logDensity = new Float64Array(rows);
  const logJointDensity = ofRealized ? new Float64Array(rows) : logDensity;
  const pass = { logLikelihood: 0, predicted, filtered, logDensity, logJointDensity };
  const previous = start.slice();

  if (firstScored === 1 && rows > 0) for (const probabilities of [predicted, filtered]) probabilities.set(previous);
  for (let t = Math.min(firstScored, rows); ; t++) {
    const row = t * count;
    const matrix = matrixInto(t);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) predicted[row + j] += previous[i] * matrix[i * count + j];
    }
    if (t === firstScored && firstPredicted) predicted.set(firstPredicted, row);
    if (t === rows) return pass;

    for (let k = 0; k < count; k++) previous[k] = predicted[row + k] / Math.sqrt(variances[row + k]);
    logDensity[t] = update(previous, ofReturns, row);
    logJointDensity[t] = logDensity[t];
    if (ofRealized && !Number.isNaN(logRealized?.[t])) logJointDensity[t] += update(previous, ofRealized, row);
    for (let k = 0; k < count; k++) filtered[row + k] = previous[k];
    pass.logLikelihood += logJointDensity[t];
  }
}

/** Bayes' rule, in place, by the log densities from `row` on. Gives the log of the weighted sum of the densities. */
function update(weights: Float64Array, logPdfs: Float64Array, row: number): number {
  // Densities are taken relative to the largest, so that no return, however far out, underflows them all.
  let peak = -Infinity;
  for (let k = 0; k < weights.length; k++) if (weights[k] > 0 && logPdfs[row + k] > peak) peak = logPdfs[row + k];
  let density = 0;
  for (let k = 0; k < weights.length; k++) {
    if (logPdfs[row + k] < peak) weights[k] *= Math.exp(logPdfs[row + k] - peak);
    density += weights[k];
  }
  for (let k = 0; k < weights.length; k++) weights[k] /= density;
  return peak + Math.log(density);
}

function conditionalMoments(model: Model, data: Observations): Moments {
  const { returns } = data;
  const realized = realizedOf(data);
  const count = model.regimes.length;
  const means = new Float64Array((returns.length + 1) * count);
  const variances = new Float64Array(means.length);
  model.regimes.forEach((regime, k) => {
    const step = varianceStep(model, regime);
    means[k] = conditionalMean(regime, 0);
    variances[k] = firstVariance(model, regime, returns.subarray(0, data.startRows));
    for (let t = 0, at = k; t < returns.length; t++, at += count) {
      means[at + count] = conditionalMean(regime, returns[t]);
      variances[at + count] = step(variances[at], returns[t] - means[at], realized[t]);
    }
  });
  return { means, variances };
}

/** T x K: the log density of each regime's standardised residual. */
function innovationLogPdfs(model: Model, returns: Float64Array, { means, variances }: Moments): Float64Array {
  const count = model.regimes.length;
  const logPdfs = new Float64Array(returns.length * count);
  model.regimes.forEach((regime, k) => {
    const innovation = innovationOf(model, regime);
    for (let t = 0, at = k; t < returns.length; t++, at += count) {
      logPdfs[at] = innovation.logPdf((returns[t] - means[at]) / Math.sqrt(variances[at]));
    }
  });
  return logPdfs;
}

/** Likewise of the second observation. */
function observationLogPdfs({ regimes }: Model, logRealized: Float64Array, variances: Float64Array): Float64Array {
  const count = regimes.length;
  const logPdfs = new Float64Array(variances.length - count);
  regimes.map(observationLogPdf).forEach((logPdf, k) => {
    for (let t = 0, at = k; at < logPdfs.length; t++, at += count) logPdfs[at] = logPdf(logRealized[t], variances[at]);
  });
  return logPdfs;
}
