import { type Reached, type Starts, explore } from '../../model/estimation/search.js';
import type { Market } from '../data/market.js';
import { type CandidateTable, candidatesIn } from './candidate-table.js';
import { type FitRequest, withProblem } from './fit-problem.js';

export interface SearchRequest {
  fit: FitRequest;
  starts: Omit<Starts, 'parents'>;
  parents: CandidateTable;
}

export function run({ fit, starts, parents }: SearchRequest, market: Market): Reached[] {
  return withProblem(market, fit, ({ problem }) =>
    explore(problem.objective, { ...starts, parents: candidatesIn(parents) }, fit.maxIterations),
  );
}
