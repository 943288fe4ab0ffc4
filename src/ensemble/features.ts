import type { HourlyBars } from '../market/bars.js';
import { TIMEFRAMES, type Timeframe } from '../market/time.js';
import { LEVELS } from '../model/levels.js';
import { tabulate } from '../numerics/columns.js';
import { argmax } from '../numerics/moments.js';
import { exponentialMean, rollingMean } from '../numerics/rolling.js';
import { type Posteriors, disagreement, entropy } from './tensor.js';

/** Hourly series, each known at its row's close. */
export interface FeatureInputs {
  bars: Pick<HourlyBars, 'returns' | 'realized' | 'bipower'>;
  posteriors: Posteriors;
  /** The probability that each layer's next bar is in Crisis. */
  hazards: Record<Timeframe, Float64Array>;
  /** The hourly model's variance for the next bar. */
  nextVariance: Float64Array;
  driver: Float64Array;
}

interface Context extends FeatureInputs {
  logPrice: Float64Array;
  /** Root mean realised variance over the last day. */
  volatility: Float64Array;
}

type AtRow = (row: number) => number;
type Feature = [name: string, prepare: (context: Context) => AtRow];

const ratio = (top: number, bottom: number): number => (bottom > 0 ? top / bottom : 0);

const reversion = (hours: number): Feature => [
  `reversion_${hours}h`,
  ({ logPrice, volatility }) => {
    const average = rollingMean(logPrice, hours);
    return (t) => ratio(average[t] - logPrice[t], volatility[t]);
  },
];

const momentum = (hours: number): Feature => [
  `momentum_${hours}h`,
  ({ logPrice, volatility }) =>
    (t) =>
      ratio(logPrice[t] - logPrice[Math.max(0, t - hours)], volatility[t]),
];

const volatilityOver = (hours: number): Feature => [
  `volatility_${hours}h`,
  ({ bars }) => {
    const variance = rollingMean(bars.realized, hours);
    return (t) => Math.sqrt(variance[t]);
  },
];

/** The ratio of two trailing means. */
function meanRatio(top: Float64Array, topHours: number, bottom: Float64Array, bottomHours: number): AtRow {
  const [above, below] = [rollingMean(top, topHours), rollingMean(bottom, bottomHours)];
  return (t) => ratio(above[t], below[t]);
}

function macd({ logPrice, volatility }: Context): AtRow {
  const [fast, slow] = [exponentialMean(logPrice, 12), exponentialMean(logPrice, 26)];
  return (t) => ratio(fast[t] - slow[t], volatility[t]);
}

/** The log of the hours for which the likeliest level has stayed the same. */
function dwell(probabilities: Float64Array): AtRow {
  const hours = new Float64Array(probabilities.length / 3).fill(1);
  for (let t = 1; t < hours.length; t++) {
    if (argmax(probabilities, 3 * t, 3) === argmax(probabilities, 3 * t - 3, 3)) hours[t] += hours[t - 1];
  }
  return (t) => Math.log(hours[t]);
}

const perLayer = (name: string, prepare: (probabilities: Float64Array) => AtRow): Feature[] =>
  TIMEFRAMES.map((timeframe) => [`${name}_${timeframe}`, ({ posteriors }) => prepare(posteriors[timeframe])]);

/** How far apart two layers' expected levels are, with Calm as 0 and Crisis as 2. */
const levelGap = (faster: Timeframe, slower: Timeframe): Feature => [
  `level_gap_${faster}_${slower}`,
  ({ posteriors: { [faster]: a, [slower]: b } }) =>
    (t) =>
      Math.abs(a[3 * t + 1] - b[3 * t + 1] + 2 * (a[3 * t + 2] - b[3 * t + 2])),
];

/** The 47 features. The paper names their families but does not list them. */
const FEATURES: Feature[] = [
  // Mean reversion
  [
    'last_return',
    ({ bars }) =>
      (t) =>
        bars.returns[t],
  ],
  ...[4, 12, 24, 72, 120].map(reversion),
  ['relative_strength_14h', ({ bars }) => meanRatio(bars.returns, 14, bars.returns.map(Math.abs), 14)],
  // Momentum
  ...[4, 12, 24, 72, 120, 480].map(momentum),
  ['macd', macd],
  // Volatility
  ...[1, 4, 24, 120].map(volatilityOver),
  ['spike_4h_24h', ({ bars }) => meanRatio(bars.realized, 4, bars.realized, 24)],
  ['spike_24h_120h', ({ bars }) => meanRatio(bars.realized, 24, bars.realized, 120)],
  ['smooth_share_24h', ({ bars }) => meanRatio(bars.bipower, 24, bars.realized, 24)],
  [
    'model_volatility',
    ({ nextVariance }) =>
      (t) =>
        Math.sqrt(nextVariance[t]),
  ],
  [
    'stress_driver',
    ({ driver }) =>
      (t) =>
        driver[t],
  ],
  // Regimes
  ...LEVELS.flatMap((level, k) => perLayer(level, (probabilities) => (t) => probabilities[3 * t + k])),
  ...perLayer('entropy', (probabilities) => (t) => entropy(probabilities, t)),
  ...perLayer('confidence', (probabilities) => (t) => probabilities[3 * t + argmax(probabilities, 3 * t, 3)]),
  ...perLayer('dwell', dwell),
  ...TIMEFRAMES.map((timeframe): Feature => [
    `hazard_${timeframe}`,
    ({ hazards }) =>
      (t) =>
        hazards[timeframe][t],
  ]),
  // Disagreement
  [
    'disagreement',
    ({ posteriors }) =>
      (t) =>
        disagreement(posteriors, t),
  ],
  levelGap('1h', '4h'),
  levelGap('4h', '1d'),
];

export const FEATURE_NAMES = FEATURES.map(([name]) => name);

export function directionFeatures(inputs: FeatureInputs): Float64Array[] {
  let level = 0;
  const logPrice = inputs.bars.returns.map((change) => (level += change));
  const context = { ...inputs, logPrice, volatility: rollingMean(inputs.bars.realized, 24).map(Math.sqrt) };
  return FEATURES.map(([, prepare]) => tabulate(logPrice.length, prepare(context)));
}
