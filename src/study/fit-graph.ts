import { TIMEFRAME_HOURS, type Timeframe } from '../market/time.js';
import { EFFORTS } from '../model/estimation/effort.js';
import { type Origin, turnsFrom } from '../model/estimation/search.js';
import type { Transitions } from '../model/model.js';
import type { Config } from './config.js';
import { type Job, outputOf } from './engine/job.js';
import type { Fold } from './folds.js';
import type { FitRequest } from './jobs/fit-problem.js';
import { trainingOnly } from './window.js';

/** What the jobs of one fold share. */
export interface FoldContext {
  fold: Fold;
  config: Config;
  trainingHash(): string;
  /** The time-of-week profile. Fits wait for it only if the config is seasonal. */
  profile: Job<'profile'>;
}

export interface FitJobs {
  searches: Job<'search'>[];
  finish: Job<'fit'>;
}

/** Likelihood evaluations that a start usually takes, and seconds for one on a year of hours. */
const EVALUATIONS: Record<Origin, number> = { cold: 45, variation: 25, static: 25, warm: 8 };
const SECONDS_PER_YEAR = { static: 0.0003, tvtp: 0.0004 };

interface Budget {
  /** Multiples of the effort's starts, after the first fold. */
  cold: number;
  variations: number;
  kept: number;
  /** Cold starts and variations draw on the optima of this many folds ago, so only warm starts wait for the last. */
  lag: number;
  /** Enough to be worth a job's dispatch and checkpoint, few enough to spread over many cores. */
  evaluationsPerJob: number;
}

/** Fewer bars make evaluations cheap, and optima many and close, so the slower timeframes search more widely. */
const BUDGETS: Record<Timeframe, Budget> = {
  '1h': { cold: 1, variations: 1, kept: 1, lag: 4, evaluationsPerJob: 40 },
  '4h': { cold: 2, variations: 2.5, kept: 1.5, lag: 2, evaluationsPerJob: 160 },
  '1d': { cold: 6, variations: 2.5, kept: 2, lag: 2, evaluationsPerJob: 400 },
};

/**
 * The jobs of one fit. `earlier` is the same fit in the folds before, and `nested` the static fit that a TVTP one nests.
 * No job depends on the order in which others finish, so the winner is the same on any number of workers.
 */
export function planFit(context: FoldContext, timeframe: Timeframe, earlier: FitJobs[], nested?: FitJobs): FitJobs {
  const { config, fold, profile } = context;
  const { regimes, mean, variance, distribution, driver, priors } = config.models[timeframe];
  const transitions: Transitions['kind'] = nested ? 'tvtp' : 'static';
  const effort = EFFORTS[config.search.effort];
  const budget = BUDGETS[timeframe];
  const kept = effort.kept * budget.kept;
  const name = `${fold.label} ${timeframe} ${transitions}`;
  const profiles = config.seasonal ? [profile] : [];
  const secondsPerEvaluation = 1e-4 + (SECONDS_PER_YEAR[transitions] * config.trainYears) / TIMEFRAME_HOURS[timeframe];
  const fit = (): FitRequest => ({
    window: { fold: trainingOnly(fold), timeframe, driver, profile: profiles.map(outputOf).at(0) },
    specification: { regimes, mean, variance, distribution, transitions },
    priors,
    maxIterations: config.search.maxIterations,
  });

  const searches: Job<'search'>[] = [];
  const search = (origin: Origin, allTurns: number[], sources: Job<'search'>[]): void => {
    const jobCount = Math.ceil(allTurns.length / Math.ceil(budget.evaluationsPerJob / EVALUATIONS[origin]));
    for (let part = 0; part < jobCount; part++) {
      const turns = allTurns.filter((_, i) => i % jobCount === part);
      searches.push({
        name: `${name} ${origin} ${turns[0]}`,
        kind: 'search',
        needs: [...profiles, ...sources],
        cost: turns.length * EVALUATIONS[origin] * secondsPerEvaluation,
        data: context.trainingHash,
        input: () => {
          const parents = sources.flatMap(outputOf).map(({ point, value }) => ({ point, value }));
          return {
            fit: fit(),
            starts: { origin, turns, seed: `${config.search.seed} ${name}`, parents, kept },
          };
        },
      });
    }
  };

  if (earlier.length === 0) {
    const { cold, rounds, variations } = effort.first;
    search('cold', turnsFrom(0, cold), []);
    for (let round = 0; round < rounds; round++)
      search('variation', turnsFrom(round * variations, variations), [...searches]);
  } else {
    search('warm', turnsFrom(0, kept), earlier[earlier.length - 1].searches);
    const ancestor = earlier[Math.max(0, earlier.length - budget.lag)];
    const variations = effort.variations * budget.variations;
    search('variation', turnsFrom(earlier.length * variations, variations), ancestor.searches);
    search('cold', turnsFrom(0, effort.cold * budget.cold), ancestor.searches);
  }
  if (nested) search('static', [0], nested.searches);

  const finish: Job<'fit'> = {
    name: `${name} fit`,
    kind: 'fit',
    needs: nested ? [...searches, nested.finish] : searches,
    cost: 15 * secondsPerEvaluation,
    data: context.trainingHash,
    input: () => ({
      fit: fit(),
      reached: searches.flatMap(outputOf),
      nested: nested && outputOf(nested.finish).winner,
    }),
  };
  return { searches, finish };
}
