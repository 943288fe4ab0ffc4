import { type Candidate, distinctOptima } from '../../model/estimation/population.js';
import { vary } from '../../model/estimation/variations.js';
import type { StopReason } from '../../numerics/lbfgsb/minimize.js';
import { Random } from '../../numerics/random.js';
import type { Market } from '../market.js';
import { type FitRequest, fitProblem, padded } from './fit-problem.js';

/** Where a start came from: a random draw, an earlier fold's optimum, a change to one, or the static fit's winner. */
export type Origin = 'cold' | 'warm' | 'variation' | 'static';

export interface SearchRequest {
  fit: FitRequest;
  origin: Origin;
  /** A number for each start: the rank of the optimum that a warm start takes, or its place in the random stream. */
  turns: number[];
  seed: string;
  /** What earlier jobs reached, and how many distinct optima of it to use. */
  parents: Candidate[];
  kept: number;
}

export interface Reached extends Candidate {
  origin: Origin;
  evaluations: number;
  stop: StopReason;
}

/** Enough to rank the optima. Only the winner is taken further. */
const RANKING_GAIN = 0.025;

export function run(request: SearchRequest, market: Market): Reached[] {
  const { origin, seed } = request;
  const { space, descend } = fitProblem(market, request.fit);
  const parents = request.parents.filter(({ value }) => Number.isFinite(value));
  const optima = distinctOptima(space, parents, request.kept).map(({ point }) => padded(point, space));

  const startFor = (turn: number): number[] | undefined => {
    const random = new Random(`${seed} ${origin} ${turn}`);
    if (origin === 'cold' || optima.length === 0) return space.start(random);
    if (origin !== 'variation') return optima.at(turn);
    // The cube favours the better optima.
    return vary(space, optima[Math.floor(random.uniform() ** 3 * optima.length)], turn, random);
  };
  return request.turns.flatMap((turn) => {
    const start = startFor(turn);
    if (!start) return [];
    const { x, value, evaluations, stop } = descend(start, RANKING_GAIN);
    return { origin, point: [...x], value: stop === 'not-finite' ? Infinity : value, evaluations, stop };
  });
}
