import { dot } from '../dot.js';
import { clamp } from '../moments.js';
import { type Probe, wolfeSearch } from './line-search.js';
import { type Box, Quadratic } from './quadratic.js';
import { SecantMemory } from './secant-memory.js';

export interface BoundedProblem extends Box {
  /** Returns the objective at `x` and writes its gradient. */
  evaluate(x: Float64Array, gradient: Float64Array): number;
  /**
   * Writes a positive definite guess of the Hessian (row-major) at the point last evaluated. The secant updates then
   * start from it instead of from a multiple of the identity.
   */
  curvature?(hessian: Float64Array): void;
}

export interface Stopping {
  /** Converged when an iteration gains no more than this share of the objective. */
  valueTolerance: number;
  /** Converged when no component of the projected gradient is larger. */
  gradientTolerance: number;
  maxIterations: number;
}

export type StopReason = 'gradient' | 'value' | 'iteration-cap' | 'line-search' | 'not-finite' | Verdict;
/** The reasons for which a caller may end a descent. */
export type Verdict = 'abandoned' | 'known-basin' | 'unsound';

export interface Minimum {
  x: Float64Array;
  value: number;
  iterations: number;
  evaluations: number;
  stop: StopReason;
  converged: boolean;
}

const MEMORY = 10;
/** A curvature guess is renewed after this many iterations. */
const GUESS_LIFETIME = 4;
/** The share of the objective that a long sum's rounding can hide. */
const ROUNDING = 1e-11;
/** And the share that the slope may still promise where the minimum is a corner. */
const CORNER = 1e-6;

/** L-BFGS-B (Byrd, Lu, Nocedal and Zhu, 1995): limited-memory quasi-Newton minimisation within a box. */
export function minimize(problem: BoundedProblem, start: ArrayLike<number>, stopping: Stopping): Minimum {
  const { lower, upper } = problem;
  const size = start.length;
  const x = Float64Array.from(start, (value, i) => clamp(value, lower[i], upper[i]));
  const [gradient, trial, trialGradient, direction, target] = Array.from({ length: 5 }, () => new Float64Array(size));
  const guess = new Float64Array(size * size);
  const memory = new SecantMemory(MEMORY);
  let value = problem.evaluate(x, gradient);
  let evaluations = 1;
  let iterations = 0;

  const finish = (stop: StopReason): Minimum => {
    return { x, value, iterations, evaluations, stop, converged: stop === 'gradient' || stop === 'value' };
  };
  const probe = (step: number): Probe => {
    for (let i = 0; i < size; i++) {
      trial[i] = step === 1 ? target[i] : clamp(x[i] + step * direction[i], lower[i], upper[i]);
    }
    evaluations++;
    return { step, value: problem.evaluate(trial, trialGradient), slope: dot(trialGradient, direction) };
  };

  if (!Number.isFinite(value + dot(gradient, gradient))) return finish('not-finite');
  problem.curvature?.(guess);
  for (;;) {
    if (projectedGradient(x, gradient, problem) <= stopping.gradientTolerance) return finish('gradient');
    if (iterations >= stopping.maxIterations) return finish('iteration-cap');

    if (!problem.curvature) for (let i = 0; i < size; i++) guess[i * size + i] = memory.identityScale;
    new Quadratic(problem, guess, memory.pairs).minimise(x, gradient, target);
    for (let i = 0; i < size; i++) direction[i] = target[i] - x[i];

    const slope = dot(gradient, direction);
    const negligible = stopping.valueTolerance * Math.max(Math.abs(value), 1);
    const isBlind = memory.isEmpty && !problem.curvature;
    const firstStep = isBlind ? Math.min(1, 1 / Math.sqrt(dot(direction, direction))) : 1;
    const origin = { step: 0, value, slope };
    const reached = slope < 0 ? wolfeSearch(probe, origin, firstStep, longestStep(x, direction, problem)) : undefined;
    if (!reached) {
      // At a minimum, rounding hides the little that is left to gain.
      if (Math.abs(slope) <= Math.max(negligible, ROUNDING * Math.abs(value))) return finish('value');
      if (memory.isEmpty) return finish(Math.abs(slope) <= CORNER * Math.abs(value) ? 'value' : 'line-search');
      memory.clear();
      continue;
    }

    iterations++;
    for (let i = 0; i < size; i++) {
      direction[i] = trial[i] - x[i];
      gradient[i] = trialGradient[i] - gradient[i];
    }
    memory.remember(direction, gradient);
    x.set(trial);
    gradient.set(trialGradient);
    const gain = value - reached.value;
    value = reached.value;
    if (gain <= negligible) return finish('value');
    if (iterations % GUESS_LIFETIME === 0) problem.curvature?.(guess);
  }
}

function projectedGradient(x: Float64Array, gradient: Float64Array, { lower, upper }: Box): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    largest = Math.max(largest, Math.abs(clamp(x[i] - gradient[i], lower[i], upper[i]) - x[i]));
  }
  return largest;
}

function longestStep(x: Float64Array, direction: Float64Array, { lower, upper }: Box): number {
  let longest = 1e10;
  for (let i = 0; i < x.length; i++) {
    if (direction[i] !== 0)
      longest = Math.min(longest, ((direction[i] > 0 ? upper[i] : lower[i]) - x[i]) / direction[i]);
  }
  return Math.max(1, longest);
}
