import { dotOfLists } from '../dot.js';
import type { Random } from '../random.js';
import type { LogDensity, Metric } from './metric.js';

/** A trajectory doubles at most this often. */
export const MAX_DEPTH = 10;
/** An error in the energy beyond this means that the integrator has left the density. */
const DIVERGENT_ERROR = 1000;

/** A point of phase space. Momentum and force are in the metric's units, where the kinetic energy is `|p|^2 / 2`. */
interface Point {
  position: number[];
  momentum: number[];
  force: number[];
  logDensity: number;
}

/** A stretch of a trajectory, with `near` its end toward the start. */
interface Tree {
  near: Point;
  far: Point;
  chosen: Point;
  logWeight: number;
  momentumSum: number[];
}

export interface Transition {
  /** The mean chance of acceptance over the trajectory, which tunes the step size. */
  acceptance: number;
  steps: number;
  diverged: boolean;
  /** Whether the trajectory was cut off before it turned. */
  wasCut: boolean;
}

function added(a: number[], b: number[]): number[] {
  const sum = a.slice();
  for (let i = 0; i < sum.length; i++) sum[i] += b[i];
  return sum;
}

const energyOf = ({ momentum, logDensity }: Point): number => dotOfLists(momentum, momentum) / 2 - logDensity;

const logSum = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));

const turns = (one: Point, other: Point, momentumSum: number[]): boolean =>
  dotOfLists(one.momentum, momentumSum) <= 0 || dotOfLists(other.momentum, momentumSum) <= 0;

/** The two tests across the seam catch a turn that the ends alone miss on a nearly normal density. */
function turnsWhenJoined(inner: Tree, outer: Tree, momentumSum: number[]): boolean {
  return (
    turns(inner.near, outer.far, momentumSum) ||
    turns(inner.near, outer.near, added(inner.momentumSum, outer.near.momentum)) ||
    turns(inner.far, outer.far, added(outer.momentumSum, inner.far.momentum))
  );
}

/** The No-U-Turn Sampler (Hoffman and Gelman, 2014), choosing among a trajectory's points as in Betancourt (2017). */
export class Sampler {
  private current: Point;
  private readonly scratch: Float64Array;
  private readonly gradient: Float64Array;
  private startEnergy = 0;
  private tally = { acceptance: 0, steps: 0, diverged: false };

  constructor(
    private readonly density: LogDensity,
    start: Float64Array,
    private readonly metric: Metric,
    private readonly random: Random,
  ) {
    this.scratch = start.slice();
    this.gradient = start.slice();
    this.current = this.pointAt([...start], []);
  }

  get position(): Float64Array {
    return Float64Array.from(this.current.position);
  }

  /** Moves the chain on by one draw. */
  advance(stepSize: number): Transition {
    const { random } = this;
    const start = { ...this.current, momentum: this.current.position.map(() => random.normal()) };
    this.startEnergy = energyOf(start);
    this.tally = { acceptance: 0, steps: 0, diverged: false };
    let tree: Tree = { near: start, far: start, chosen: start, logWeight: 0, momentumSum: start.momentum };
    let direction = 1;
    let depth = 0;
    for (; depth < MAX_DEPTH; depth++) {
      if (random.uniform() < 0.5) {
        direction = -direction;
        tree = { ...tree, near: tree.far, far: tree.near };
      }
      const outer = this.grow(tree.far, depth, direction * stepSize);
      if (!outer) break;
      // Favouring the new half moves the chain further, and leaves the density as it is.
      const chosen = Math.log(random.uniform()) < outer.logWeight - tree.logWeight ? outer.chosen : tree.chosen;
      const momentumSum = added(tree.momentumSum, outer.momentumSum);
      const hasTurned = turnsWhenJoined(tree, outer, momentumSum);
      const logWeight = logSum(tree.logWeight, outer.logWeight);
      tree = { near: tree.near, far: outer.far, chosen, logWeight, momentumSum };
      if (hasTurned) break;
    }
    this.current = tree.chosen;
    const { acceptance, steps, diverged } = this.tally;
    return { acceptance: acceptance / steps, steps, diverged, wasCut: depth === MAX_DEPTH };
  }

  /** The `2^depth` points after `from`, or nothing if they turn or diverge. */
  private grow(from: Point, depth: number, step: number): Tree | undefined {
    if (depth === 0) return this.leaf(this.leapfrog(from, step));
    const inner = this.grow(from, depth - 1, step);
    const outer = inner && this.grow(inner.far, depth - 1, step);
    if (!inner || !outer) return undefined;
    const momentumSum = added(inner.momentumSum, outer.momentumSum);
    if (turnsWhenJoined(inner, outer, momentumSum)) return undefined;
    const logWeight = logSum(inner.logWeight, outer.logWeight);
    const chosen = Math.log(this.random.uniform()) < outer.logWeight - logWeight ? outer.chosen : inner.chosen;
    return { near: inner.near, far: outer.far, chosen, logWeight, momentumSum };
  }

  private leaf(point: Point): Tree | undefined {
    const logWeight = this.startEnergy - energyOf(point);
    this.tally.steps++;
    if (!(logWeight > -DIVERGENT_ERROR && logWeight < Infinity)) {
      this.tally.diverged = true;
      return undefined;
    }
    this.tally.acceptance += Math.min(1, Math.exp(logWeight));
    return { near: point, far: point, chosen: point, logWeight, momentumSum: point.momentum };
  }

  private leapfrog(from: Point, step: number): Point {
    const size = from.position.length;
    const momentum = from.momentum.slice();
    const position = from.position.slice();
    for (let i = 0; i < size; i++) momentum[i] += (step / 2) * from.force[i];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) position[i] += step * this.metric[i * size + j] * momentum[j];
    }
    const point = this.pointAt(position, momentum);
    for (let i = 0; i < size; i++) momentum[i] += (step / 2) * point.force[i];
    return point;
  }

  private pointAt(position: number[], momentum: number[]): Point {
    const { scratch, gradient, metric } = this;
    const size = position.length;
    for (let i = 0; i < size; i++) scratch[i] = position[i];
    const logDensity = this.density(scratch, gradient);
    const force = position.slice();
    for (let j = 0; j < size; j++) {
      force[j] = 0;
      for (let i = j; i < size; i++) force[j] += metric[i * size + j] * gradient[i];
    }
    return { position, momentum, force, logDensity };
  }
}
