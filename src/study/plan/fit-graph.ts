import type { Timeframe } from '../../market/time.js';
import { type Origin, turnsFrom } from '../../model/estimation/search.js';
import type { Specification, Transitions } from '../../model/model.js';
import type { Config } from '../config/schema.js';
import { outputOf } from '../../engine/job.js';
import { tableOf } from '../jobs/candidate-table.js';
import { STUDY_JOBS, type StudyJob } from '../jobs/kinds.js';
import type { Fold } from './folds.js';
import type { FitRequest } from '../jobs/fit-problem.js';
import { trainingOnly } from '../data/window.js';
import { type Budget, EVALUATIONS, budgetOf, secondsPerEvaluation } from './search-budget.js';

/** One timeframe's model. */
export type LayerSettings = Config['models'][Timeframe];

/** What the jobs of one fold share. */
export interface FoldContext extends Pick<Config, 'search' | 'trainYears'> {
  fold: Fold;
  trainingHash(): string;
  /** The time-of-week profile, where the returns are divided by it. */
  profile?: StudyJob<'profile'>;
}

export interface FitJobs {
  searches: StudyJob<'search'>[];
  finish: StudyJob<'fit'>;
}

export type FitPair = Record<Transitions['kind'], FitJobs>;

export function specificationOf(layer: LayerSettings, transitions: Transitions['kind']): Specification {
  const { regimes, mean, variance, distribution, shared, mixture, observes } = layer;
  return {
    regimes,
    mean,
    variance,
    distribution,
    shared,
    mixture,
    transitions,
    ...(observes === 'realized' && { observes }),
  };
}

/** Plans one fit's jobs. No job depends on the order in which others finish, so any pool finds the same winner. */
class FitPlanner {
  readonly searches: StudyJob<'search'>[] = [];
  private readonly name: string;
  private readonly profiles: StudyJob<'profile'>[];
  private readonly budget: Budget;
  private readonly secondsPerEvaluation: number;

  constructor(
    private readonly context: FoldContext,
    private readonly timeframe: Timeframe,
    private readonly layer: LayerSettings,
    private readonly transitions: Transitions['kind'],
  ) {
    const { search, trainYears, fold, profile } = context;
    this.name = `${fold.label} ${timeframe} ${transitions}`;
    this.profiles = profile ? [profile] : [];
    this.budget = budgetOf(search.effort, timeframe, specificationOf(layer, transitions));
    this.secondsPerEvaluation = secondsPerEvaluation(timeframe, trainYears, transitions === 'tvtp');
  }

  /** The starts that draw on the same fit in the folds before. Gives their jobs. */
  searchAlone(earlier: FitJobs[]): StudyJob<'search'>[] {
    const { budget } = this;
    if (earlier.length === 0) {
      const { cold, rounds, variations } = budget.first;
      this.search('cold', turnsFrom(0, cold), []);
      for (let round = 0; round < rounds; round++)
        this.search('variation', turnsFrom(round * variations, variations), [...this.searches]);
    } else {
      this.search('warm', turnsFrom(0, budget.kept), earlier[earlier.length - 1].searches);
      const ancestor = earlier[Math.max(0, earlier.length - budget.lag)];
      const { variations } = budget;
      this.search('variation', turnsFrom(earlier.length * variations, variations), ancestor.searches);
      this.search('cold', turnsFrom(0, budget.cold), ancestor.searches);
    }
    return [...this.searches];
  }

  /** The starts from what the other kind of transitions reached. TVTP always tries the best static optimum. */
  searchFrom(other: Transitions['kind'], sources: StudyJob<'search'>[]): void {
    const count = Math.max(other === 'static' ? 1 : 0, this.budget.exchanged);
    this.search(other, turnsFrom(0, count), sources);
  }

  /** `nested` is the static fit that a TVTP one must not be worse than. */
  finish(nested?: StudyJob<'fit'>): FitJobs {
    const { searches } = this;
    const finish: StudyJob<'fit'> = {
      name: `${this.name} fit`,
      kind: STUDY_JOBS.fit,
      needs: nested ? [...searches, nested] : searches,
      cost: 30 * this.secondsPerEvaluation,
      data: this.context.trainingHash,
      input: () => ({
        fit: this.request(),
        reached: searches.flatMap(outputOf),
        nested: nested && outputOf(nested).winner,
      }),
    };
    return { searches, finish };
  }

  private request(): FitRequest {
    const { timeframe, transitions } = this;
    const { search, fold } = this.context;
    const { driver, levelDays, observes, priors } = this.layer;
    return {
      window: {
        fold: trainingOnly(fold),
        timeframe,
        driver,
        levelDays,
        observes,
        profile: this.profiles.map(outputOf).at(0),
      },
      dataHash: this.context.trainingHash(),
      specification: specificationOf(this.layer, transitions),
      priors,
      maxIterations: search.maxIterations,
    };
  }

  private search(origin: Origin, allTurns: number[], sources: StudyJob<'search'>[]): void {
    const { name } = this;
    const { kept } = this.budget;
    const { search, trainingHash } = this.context;
    const jobCount = Math.ceil(allTurns.length / Math.ceil(this.budget.evaluationsPerJob / EVALUATIONS[origin]));
    for (let part = 0; part < jobCount; part++) {
      const turns = allTurns.filter((_, i) => i % jobCount === part);
      this.searches.push({
        name: `${name} ${origin} ${turns[0]}`,
        kind: STUDY_JOBS.search,
        needs: [...this.profiles, ...sources],
        cost: turns.length * EVALUATIONS[origin] * this.secondsPerEvaluation,
        data: trainingHash,
        input: () => ({
          fit: this.request(),
          starts: { origin, turns, seed: `${search.seed} ${name}`, kept },
          parents: tableOf(sources.flatMap(outputOf)),
        }),
      });
    }
  }
}

/** The jobs of a timeframe's two fits. `earlier` has the same two in the folds before. */
export function planFits(
  context: FoldContext,
  timeframe: Timeframe,
  layer: LayerSettings,
  earlier: FitPair[],
): FitPair {
  const fixed = new FitPlanner(context, timeframe, layer, 'static');
  const varying = new FitPlanner(context, timeframe, layer, 'tvtp');
  const fixedOptima = fixed.searchAlone(earlier.map((pair) => pair.static));
  const varyingOptima = varying.searchAlone(earlier.map((pair) => pair.tvtp));
  fixed.searchFrom('tvtp', varyingOptima);
  varying.searchFrom('static', fixedOptima);
  const nested = fixed.finish();
  return { static: nested, tvtp: varying.finish(nested.finish) };
}
