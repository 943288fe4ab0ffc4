import { tabulate } from '../numerics/columns.js';
import { mean, variance } from '../numerics/moments.js';

export interface DriverWeights {
  stress: number;
  weekday: number;
  hour: number;
  macro: number;
  /** It needs the layer's level, so the window adds it. Release 1.0 had none. */
  burst?: number;
}

export interface DriverInputs {
  returns: Float64Array;
  stress: Float64Array;
  macro: Float64Array;
  /** The hour of the week at which each bar opens, on the clock of its days. */
  weekHour: Uint8Array;
}

/** The TVTP driver: a weighted sum, whose weekday and hour terms come from the first `trainRows` rows alone. */
export function compositeDriver(bars: DriverInputs, trainRows: number, weights: DriverWeights): Float64Array {
  const termOf = (weight: number, groupOf: (weekHour: number) => number): Float64Array =>
    weight ? calendarTerm(bars, trainRows, groupOf) : new Float64Array(168);
  const weekday = termOf(weights.weekday, (weekHour) => Math.floor(weekHour / 24));
  const hour = termOf(weights.hour, (weekHour) => weekHour % 24);
  const calendar = tabulate(168, (weekHour) => weights.weekday * weekday[weekHour] + weights.hour * hour[weekHour]);
  const driver = new Float64Array(bars.returns.length);
  for (let t = 0; t < driver.length; t++) {
    driver[t] = weights.stress * bars.stress[t] + weights.macro * bars.macro[t] + calendar[bars.weekHour[t]];
  }
  return driver;
}

/** For each hour of the week, its group's mean absolute return, standardised over the groups seen in training. */
function calendarTerm(bars: DriverInputs, trainRows: number, groupOf: (weekHour: number) => number): Float64Array {
  const sums = new Float64Array(24);
  const counts = new Float64Array(24);
  const groups = new Uint8Array(168).map((_, weekHour) => groupOf(weekHour));
  tallySizes(bars.returns.subarray(0, trainRows), bars.weekHour, groups, sums, counts);
  const means = sums.map((sum, group) => sum / counts[group]);
  const seen = means.filter((_, group) => counts[group] > 0);
  const [centre, deviation] = [mean(seen), Math.sqrt(variance(seen, 0))];
  return tabulate(168, (weekHour) => {
    const group = groupOf(weekHour);
    return counts[group] > 0 && deviation > 0 ? (means[group] - centre) / deviation : 0;
  });
}

function tallySizes(
  returns: Float64Array,
  weekHour: Uint8Array,
  groups: Uint8Array,
  sums: Float64Array,
  counts: Float64Array,
): void {
  for (let t = 0; t < returns.length; t++) {
    const group = groups[weekHour[t]];
    sums[group] += Math.abs(returns[t]);
    counts[group]++;
  }
}
