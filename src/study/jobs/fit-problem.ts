import { Objective } from '../../model/estimation/objective.js';
import { type StudyPriors, staggeredPriors } from '../../model/estimation/priors.js';
import { SearchSpace } from '../../model/estimation/space.js';
import { inUnits, unitOf } from '../../model/estimation/units.js';
import type { Specification } from '../../model/model.js';
import { type Minimum, minimize } from '../../numerics/lbfgsb/minimize.js';
import type { Market } from '../market.js';
import { type Window, type WindowRequest, buildWindow } from '../window.js';

/** One of a study's fits. Its window has no test rows. */
export interface FitRequest {
  window: WindowRequest;
  specification: Specification;
  priors: StudyPriors;
  maxIterations: number;
}

export interface FitProblem {
  window: Window;
  /** The search runs on returns divided by this. */
  unit: number;
  space: SearchSpace;
  objective: Objective;
  /** Goes downhill until an iteration gains less than about `gain`. */
  descend(start: number[], gain: number): Minimum;
}

export function fitProblem(market: Market, request: FitRequest): FitProblem {
  const { specification, priors, maxIterations } = request;
  const window = buildWindow(market, request.window);
  const unit = unitOf(window.data.returns);
  const space = new SearchSpace(specification, staggeredPriors(priors, specification.regimes));
  const objective = new Objective(space, inUnits(window.data, unit));
  // For returns of unit variance the objective is of the order of the number of rows.
  const descend = (start: number[], gain: number): Minimum =>
    minimize(objective, start, { valueTolerance: gain / window.trainRows, gradientTolerance: 1e-7, maxIterations });
  return { window, unit, space, objective, descend };
}

/** A static point is a TVTP point whose slopes are 0. */
export function padded(point: number[], space: SearchSpace): number[] {
  return space.coordinates.map((_, i) => point[i] ?? 0);
}
