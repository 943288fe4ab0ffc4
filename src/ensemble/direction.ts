import { release, tabulate } from '../numerics/columns.js';
import { sum } from '../numerics/moments.js';
import { Ridge, type RidgeFit, rowRange } from '../numerics/ridge.js';
import { type FeatureInputs, directionFeatures } from './features.js';
import { MAX_HORIZON } from './horizon.js';
import { routedPrediction, rowsByCell, standardise } from './routing.js';

const PENALTIES = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

export interface DirectionSettings {
  horizon: number;
  /** A cell with fewer training rows is served by the global model. */
  minRows: number;
}

export interface DirectionExperts {
  /** The return expected over the `horizon` bars after a row, from the last training row on. */
  forecastAfter(row: number): number;
  global: RidgeFit;
  trained: number;
}

/** The paper's mixture of 27 leave-one-out ridge regressions. */
export function trainDirectionExperts(
  inputs: FeatureInputs,
  trainRows: number,
  settings: DirectionSettings,
): DirectionExperts {
  const rows = rowRange(0, trainRows - MAX_HORIZON);
  const columns = standardise(directionFeatures(inputs), rows.length);
  const target = tabulate(rows.length, (t) => sum(inputs.bars.returns.subarray(t + 1, t + 1 + settings.horizon)));
  const fit = (on: Int32Array): RidgeFit => new Ridge({ columns, rows: on }).crossValidate(target, PENALTIES);
  const global = fit(rows);
  const experts = rowsByCell(inputs.posteriors, rows).map((own) =>
    own.length >= settings.minRows ? fit(own) : undefined,
  );
  const predict = routedPrediction(global, experts, columns, inputs.posteriors);
  const first = trainRows - 1;
  const forecasts = tabulate(columns[0].length - first, (t) => predict(first + t));
  release(columns);
  return {
    forecastAfter: (row) => forecasts[row - first],
    global,
    trained: experts.filter(Boolean).length,
  };
}
