import { type Timeframe, isoTime } from '../market/time.js';
import type { Evidence } from './evidence.js';
import { type Baselines, scoreBaselines } from './parts/baselines.js';
import { type Benchmark, scoreBenchmark } from './parts/benchmark.js';
import { type Direction, type RollingIc, scoreDirection, scoreRollingIc } from './parts/direction.js';
import { type HazardPath, scoreHazard } from './parts/hazard.js';
import { type ModelStatistics, scoreModels } from './parts/models.js';
import { type Quarter, scoreQuarters } from './parts/quarters.js';
import { type RegimeStatistics, scoreRegimes } from './parts/regimes.js';
import { type Risk, scoreRisk } from './parts/risk.js';
import { type Tensor, scoreTensor } from './parts/tensor.js';
import type { Stat } from './stat.js';
import { type Verdict, judge } from './verdicts.js';

export interface Statistics {
  baselines: Baselines;
  risk: Risk;
  benchmark: Benchmark;
  models: Record<Timeframe, ModelStatistics>;
  forecast: Record<Timeframe, RegimeStatistics>;
  nowcast: Record<Timeframe, RegimeStatistics>;
  direction: Direction;
  tensor: Tensor;
  hazard: Stat<HazardPath>;
  quarters: Quarter[];
  rollingIc: Stat<RollingIc>;
}

/** The content of scorecard.json. docs/statistics.md defines each key. */
export interface Scorecard extends Statistics {
  version: 1;
  simulated: boolean;
  /** The closes of the first and last out-of-sample hour. */
  period: { first: string; last: string; hours: number; folds: number };
  verdicts: Verdict[];
}

/** Independent pieces of similar cost, so that they can run side by side. */
export const SCORECARD_PARTS = [
  'baselines',
  'benchmark',
  'forecast',
  'nowcast',
  'direction',
  'tensor',
  'quarters',
  'rolling',
] as const;
export type ScorecardPart = (typeof SCORECARD_PARTS)[number];

const SCORERS: Record<ScorecardPart, (evidence: Evidence) => Partial<Statistics>> = {
  baselines: (evidence) => ({ baselines: scoreBaselines(evidence), risk: scoreRisk(evidence) }),
  benchmark: (evidence) => ({ benchmark: scoreBenchmark(evidence), models: scoreModels(evidence) }),
  forecast: (evidence) => ({ forecast: scoreRegimes(evidence, 'forecast') }),
  nowcast: (evidence) => ({ nowcast: scoreRegimes(evidence, 'nowcast') }),
  direction: (evidence) => ({ direction: scoreDirection(evidence) }),
  tensor: (evidence) => ({ tensor: scoreTensor(evidence) }),
  quarters: (evidence) => ({ hazard: scoreHazard(evidence), quarters: scoreQuarters(evidence) }),
  rolling: (evidence) => ({ rollingIc: scoreRollingIc(evidence) }),
};

export function scorePart(part: ScorecardPart, evidence: Evidence): Partial<Scorecard> {
  return SCORERS[part](evidence);
}

/** Joins the results of all the parts, given in the order of `SCORECARD_PARTS`, and judges them. */
export function assembleScorecard(parts: Partial<Scorecard>[], evidence: Evidence): Scorecard {
  const statistics = Object.assign({}, ...parts) as Statistics;
  const { time } = evidence.layers['1h'];
  return {
    version: 1,
    simulated: evidence.simulated,
    period: {
      first: isoTime(time[0]),
      last: isoTime(time[time.length - 1]),
      hours: time.length,
      folds: evidence.folds.length,
    },
    verdicts: judge(statistics),
    ...statistics,
  };
}
