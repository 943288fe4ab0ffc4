import { perTimeframe } from '../market/time.js';
import { release, tabulate } from '../numerics/columns.js';
import { logMeanRegression } from '../numerics/gamma-regression.js';
import { type Design, type LinearModel, Ridge } from '../numerics/ridge.js';
import { fitLogHar } from './har.js';
import { routedPrediction, rowsByCell, standardise } from './routing.js';
import type { Posteriors } from './tensor.js';
import { type VolatilityInputs, passThrough, volatilityFeatures } from './volatility-features.js';

const GLOBAL_PENALTY = 10;
/** A cell's expert departs from the global model as if it had also seen this many rows that agree with it. */
const EXPERT_PENALTY = 10_000;

export interface Routing {
  posteriors: Posteriors;
  minRows: number;
}

/**
 * Each row's return variance, in units of `scale` squared, forecast at the previous close: a global regression for
 * realised variance, corrected by the experts of the tensor's cells if `routing` is given.
 */
export function forecastVariances(inputs: VolatilityInputs, routing?: Routing): Float64Array {
  const { realized, trainRows } = inputs;
  const har = fitLogHar(realized, trainRows);
  const columns = standardise(volatilityFeatures(inputs, har), trainRows);
  const design = { columns, rows: har.rows };
  const logMeans = logMeanRegression(design, realized, GLOBAL_PENALTY);
  const reaching = passThrough(inputs, har);
  const errors = (): Float64Array => tabulate(trainRows, (t) => realized[t] * Math.exp(-logMeans[t]) - 1);
  const correction = routing ? routedCorrection(design, errors(), routing) : () => 0;
  const variances = tabulate(realized.length, (t) => reaching[t] * Math.exp(logMeans[t] + correction(t)));
  release(columns);
  return variances;
}

function routedCorrection({ columns, rows }: Design, errors: Float64Array, routing: Routing): (row: number) => number {
  const posteriors = atPreviousClose(routing.posteriors);
  const experts = rowsByCell(posteriors, rows).map((own) =>
    own.length < routing.minRows ? undefined : new Ridge({ columns, rows: own }).solve(errors, EXPERT_PENALTY),
  );
  const noCorrection: LinearModel = { intercept: 0, coefficients: new Float64Array(columns.length) };
  return routedPrediction(noCorrection, experts, columns, posteriors);
}

function atPreviousClose(posteriors: Posteriors): Posteriors {
  return perTimeframe((timeframe) => posteriors[timeframe].slice().copyWithin(3, 0));
}
