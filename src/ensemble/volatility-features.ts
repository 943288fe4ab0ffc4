import type { HourlyBars } from '../market/bars.js';
import { HOUR } from '../market/time.js';
import { tabulate } from '../numerics/columns.js';
import { cappedVariances } from '../signals/capped.js';
import { type Har, laggedLogMean } from './har.js';

/** A window's hourly bars. Variances are divided by `scale` squared, which takes out the time of the week. */
export interface VolatilityInputs {
  bars: HourlyBars & { localHour: Uint8Array };
  scale: Float64Array;
  /** Realised variance, so divided, and capped. */
  realized: Float64Array;
  trainRows: number;
}

/** A fading record of how far earlier bars of the same kind exceeded their forecasts. */
interface Memory {
  kind: (row: number) => number;
  /** Per bar of that kind. */
  decay: number;
  /** How many bars' worth of "as forecast" it starts with. */
  prior: number;
  cap: number;
}

/** For each row, the mean of `values / forecast` over earlier rows of its kind. */
function recall(values: Float64Array, forecast: Float64Array, { kind, decay, prior, cap }: Memory): Float64Array {
  const [sums, counts] = [0, 1].map(() => new Float64Array(5 * 168));
  return tabulate(values.length, (t) => {
    const key = kind(t);
    const remembered = (sums[key] + prior) / (counts[key] + prior);
    sums[key] = decay * sums[key] + Math.min(cap, values[t] / forecast[t]);
    counts[key] = decay * counts[key] + 1;
    return remembered;
  });
}

function adjusted({ scale, trainRows }: VolatilityInputs, variance: (row: number) => number): Float64Array {
  return cappedVariances(
    tabulate(scale.length, (t) => variance(t) / scale[t] ** 2),
    trainRows,
  );
}

const squaredReturns = (inputs: VolatilityInputs): Float64Array => adjusted(inputs, (t) => inputs.bars.returns[t] ** 2);

/** Row t of each column is known at the close of t - 1, given the calendar. */
export function volatilityFeatures(inputs: VolatilityInputs, har: Har): Float64Array[] {
  const { bars, scale, realized, trainRows } = inputs;
  const rows = scale.length;
  const trailing = (values: Float64Array, ...spans: number[]): Float64Array[] =>
    spans.map((hours) => laggedLogMean(values, hours, trainRows));

  // The profile is five years old and knows no monthly releases; these catch up with both.
  const hourOfDay = (t: number): number => bars.localHour[t] % 24;
  const weekOfMonth = (t: number): number => {
    const localNoon = bars.time[t] + (11 - hourOfDay(t)) * HOUR;
    return Math.floor((new Date(localNoon).getUTCDate() - 1) / 7);
  };
  const memories: Memory[] = [
    { kind: hourOfDay, decay: 0.7, prior: 2, cap: 8 },
    { kind: hourOfDay, decay: 0.97, prior: 3, cap: 8 },
    { kind: (t) => bars.localHour[t], decay: 0.93, prior: 5, cap: 8 },
    { kind: (t) => 5 * bars.localHour[t] + weekOfMonth(t), decay: 0.99, prior: 5, cap: 20 },
  ];

  // A surprise says more about the next hour after a busy hour than after a quiet one.
  const surprise = tabulate(rows, (t) => har.columns[0][t] - har.columns[3][t]);
  const season = scale.map(Math.log);
  const lastSeason = tabulate(rows, (t) => season[Math.max(0, t - 1)]);
  return [
    ...har.columns.map((column) => column.slice()),
    ...trailing(realized, 10),
    ...trailing(
      adjusted(inputs, (t) => bars.bipower[t]),
      1,
      4,
      24,
    ),
    ...trailing(
      adjusted(inputs, (t) => bars.closingVariance[t]),
      1,
    ),
    ...trailing(squaredReturns(inputs), 1, 24, 520),
    ...memories.map((memory) => recall(realized, har.forecast, memory).map(Math.log)),
    ...[surprise, season, lastSeason].map((factor) => tabulate(rows, (t) => surprise[t] * factor[t])),
    season,
    lastSeason,
  ];
}

/** Below this, a forecast would stop being one of realised variance as well. */
const MIN_PASS_THROUGH = 0.75;

/**
 * The share of realised variance that has lately reached the hour's return, at each row's hour of the day. Quotes that
 * bounce, as they do around the daily rollover, add to the first and not to the second.
 */
export function passThrough(inputs: VolatilityInputs, har: Har): Float64Array {
  const memory: Memory = { kind: (t) => inputs.bars.localHour[t] % 24, decay: 0.995, prior: 5, cap: 20 };
  const realized = recall(inputs.realized, har.forecast, memory);
  return recall(squaredReturns(inputs), har.forecast, memory).map((squared, t) =>
    Math.max(MIN_PASS_THROUGH, squared / realized[t]),
  );
}
