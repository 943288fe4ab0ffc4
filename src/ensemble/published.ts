import { Mixture } from '../model/mixture.js';
import { tabulate } from '../numerics/columns.js';
import type { Layer } from './layer.js';
import { weeklyTails } from './tails.js';
import type { VolatilityInputs } from './volatility-features.js';
import { type Routing, forecastVariances } from './volatility.js';

/** The density of a row's return in percent, forecast at the previous close. It is valid until the next call. */
export type HourlyForecast = (row: number) => Mixture;

/**
 * One density with the hourly model's mean, the experts' variance and the tails of its hour of the week. The variance,
 * log score, VaR and ES are all read from it, so they cannot disagree.
 */
export function expertForecast(hourly: Layer, inputs: VolatilityInputs, routing?: Routing): HourlyForecast {
  const { bars, scale, trainRows } = inputs;
  const { distribution } = hourly.model;
  const variances = forecastVariances(inputs, routing);
  const means = tabulate(scale.length, (t) => hourly.forecast(t, 1).mean());
  const residuals = tabulate(trainRows, (t) => (bars.returns[t] / scale[t] - means[t]) / Math.sqrt(variances[t]));
  const densities = weeklyTails(distribution, residuals, bars.localHour).map(
    (shape) => new Mixture({ distribution, regimes: [shape] }),
  );
  const moments = { predicted: new Float64Array(scale.length).fill(1), means, variances };
  return (row) => densities[bars.localHour[row]].at(moments, row, scale[row]);
}
