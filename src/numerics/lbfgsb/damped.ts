import { dot } from '../dot.js';
import { clamp } from '../moments.js';
import type { Minimum, StopReason, Verdict } from './minimize.js';
import { type Box, Quadratic } from './quadratic.js';
import { SecantMemory } from './secant-memory.js';

export interface CurvedProblem extends Box {
  /** For each variable, the longest step over which a quadratic model can be trusted. */
  strides: Float64Array;
  valueAt(x: Float64Array): number;
  /** Writes the gradient at the point last evaluated. */
  differentiate(gradient: Float64Array): void;
  /** Writes a positive definite guess of the Hessian (row-major) at the point last differentiated. */
  curvature(hessian: Float64Array): void;
}

export interface Stopping {
  /** Converged when a step gains about this little, or promises to. */
  gain: number;
  maxIterations: number;
  /** Asked after each step, with what the last three gained. A reason ends the descent. */
  verdict?(x: Float64Array, value: number, recentGain: number): Verdict | undefined;
}

/** The guess is renewed at every step, and older secant pairs than these would only blur it. */
const MEMORY = 3;
const FIRST_DAMPING = 1;
const LEAST_DAMPING = 0.01;
const MAX_FAILURES = 12;

/**
 * L-BFGS-B's step, from secant updates of the problem's own curvature, with damping (Levenberg, 1944) in place of the
 * line search. A step that fails teaches the model as much as one that succeeds, so few evaluations are wasted.
 * One object serves many starts.
 */
export class DampedDescent {
  private readonly x: Float64Array;
  private readonly gradient: Float64Array;
  private readonly trial: Float64Array;
  private readonly trialGradient: Float64Array;
  private readonly step: Float64Array;
  private readonly dampings: Float64Array;
  private readonly change: Float64Array;
  private readonly guess: Float64Array;
  private readonly memory = new SecantMemory(MEMORY);

  constructor(private readonly problem: CurvedProblem) {
    const size = problem.lower.length;
    const vectors = Array.from({ length: 7 }, () => new Float64Array(size));
    [this.x, this.gradient, this.trial, this.trialGradient, this.step, this.dampings, this.change] = vectors;
    this.guess = new Float64Array(size * size);
  }

  from(start: ArrayLike<number>, stopping: Stopping): Minimum {
    const { problem, x, gradient } = this;
    x.set(Array.from(start, (value, i) => clamp(value, problem.lower[i], problem.upper[i])));
    this.memory.clear();
    const progress = { values: [problem.valueAt(x)], evaluations: 1, failures: 0, damping: FIRST_DAMPING };
    problem.differentiate(gradient);
    let stop: StopReason | undefined;
    if (!Number.isFinite(progress.values[0] + dot(gradient, gradient))) stop = 'not-finite';
    while (!stop) stop = this.iterate(progress, stopping);
    const { values, evaluations } = progress;
    const iterations = values.length - 1;
    return { x: x.slice(), value: values[iterations], iterations, evaluations, stop, converged: stop === 'value' };
  }

  private iterate(progress: Progress, stopping: Stopping): StopReason | undefined {
    const { problem, x, gradient, trial, trialGradient, step } = this;
    const { values } = progress;
    if (values.length > stopping.maxIterations) return 'iteration-cap';
    if (progress.failures === 0) problem.curvature(this.guess);
    const model = this.dampedModel(progress.damping);
    const squaredStrides = this.propose(model);
    const slope = dot(gradient, step);
    const promised = -slope - 0.5 * model.curvatureAlong(step);
    if (!(promised > 0.5 * stopping.gain)) return 'value';

    const value = problem.valueAt(trial);
    const gain = values[values.length - 1] - value;
    const isLower = Number.isFinite(value) && gain > 0;
    progress.evaluations++;
    let stop: StopReason | undefined;
    if (isLower && gain <= stopping.gain && promised <= 4 * stopping.gain) stop = 'value';
    else if (isLower) stop = stopping.verdict?.(trial, value, (values.at(-3) ?? Infinity) - value);
    // A start takes few steps, and its last needs no gradient, which is half of the cost.
    if (!stop && !(Number.isFinite(value) && this.learnFromTrial() && isLower)) {
      // This much damping would have halved the step.
      progress.damping = Math.max(4 * progress.damping, -slope / squaredStrides);
      return ++progress.failures > MAX_FAILURES ? 'line-search' : undefined;
    }

    const easing = gain > 0.6 * promised ? 1 / 3 : gain < 0.25 * promised ? 2 : 1;
    progress.damping = Math.max(LEAST_DAMPING, progress.damping * easing);
    progress.failures = 0;
    x.set(trial);
    gradient.set(trialGradient);
    values.push(value);
    return stop;
  }

  /** Remembers how the gradient changed over the step. False if the new one is not finite. */
  private learnFromTrial(): boolean {
    const { trialGradient, change } = this;
    this.problem.differentiate(trialGradient);
    if (!Number.isFinite(dot(trialGradient, trialGradient))) return false;
    subtract(trialGradient, this.gradient, change);
    this.memory.remember(this.step, change);
    return true;
  }

  private dampedModel(damping: number): Quadratic {
    const { problem, dampings } = this;
    for (let i = 0; i < dampings.length; i++) dampings[i] = damping / (problem.strides[i] * problem.strides[i]);
    return new Quadratic(problem, this.guess, this.memory.pairs, dampings);
  }

  /** Writes the step and where it leads, no variable moving by more than its stride. Gives its squared length in those. */
  private propose(model: Quadratic): number {
    const { x, step, trial } = this;
    const { strides } = this.problem;
    model.minimise(x, this.gradient, trial);
    subtract(trial, x, step);
    let longest = 1;
    for (let i = 0; i < step.length; i++) longest = Math.max(longest, Math.abs(step[i]) / strides[i]);
    let squares = 0;
    for (let i = 0; i < step.length; i++) {
      step[i] /= longest;
      if (longest !== 1) trial[i] = x[i] + step[i];
      squares += (step[i] / strides[i]) * (step[i] / strides[i]);
    }
    return squares;
  }
}

interface Progress {
  /** The objective at the start and after each step. */
  values: number[];
  evaluations: number;
  /** Steps that have failed since the last that did not. */
  failures: number;
  damping: number;
}

function subtract(a: Float64Array, b: Float64Array, difference: Float64Array): void {
  for (let i = 0; i < a.length; i++) difference[i] = a[i] - b[i];
}
