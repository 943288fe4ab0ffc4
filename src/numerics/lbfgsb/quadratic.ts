import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { RunError } from '../../errors.js';
import type { SecantPair } from './secant-memory.js';

export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

const PLACES = ['lower', 'upper', 'point', 'gradient', 'scales', 'direction', 'change', 'hessian'] as const;
type Views = Record<(typeof PLACES)[number], Float64Array>;

/** The files in assembly/ say what these do. */
type Algebra = Record<keyof Views, { value: number }> & {
  memory: WebAssembly.Memory;
  prepare(size: number): number;
  curvature(): number;
  applySecant(measured: number): void;
  minimise(): void;
};

const compiled = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#quadratic')));
const algebra = new WebAssembly.Instance(compiled).exports as Algebra;

let laidOut: Views | undefined;

function viewsFor(size: number): Views {
  if (laidOut?.point.length === size) return laidOut;
  laidOut = undefined;
  if (!algebra.prepare(size)) throw new RunError(`There is no memory left for a search in ${size} variables.`);
  const viewOf = (place: keyof Views): Float64Array =>
    new Float64Array(algebra.memory.buffer, algebra[place].value, place === 'hessian' ? size * size : size);
  return (laidOut = Object.fromEntries(PLACES.map((place) => [place, viewOf(place)])) as Views);
}

/**
 * A quadratic model of an objective. A thread has one memory for them, so it holds until the next is made. It is in
 * WebAssembly because a short fit is over before V8 has compiled such loops.
 */
export class Quadratic {
  private readonly views: Views;

  /** Its Hessian is `guess` after the pairs' BFGS updates, with `damping` added to its diagonal. */
  constructor({ lower, upper }: Box, guess: Float64Array, pairs: readonly SecantPair[], damping?: Float64Array) {
    const views = (this.views = viewsFor(lower.length));
    const { hessian, scales } = views;
    views.lower.set(lower);
    views.upper.set(upper);
    hessian.set(guess);
    for (const { step, change, curvature } of pairs) {
      views.direction.set(step);
      views.change.set(change);
      algebra.applySecant(curvature);
    }
    for (let i = 0, at = 0; i < scales.length; i++, at += scales.length + 1) {
      const added = damping ? damping[i] : 0;
      hessian[at] += added;
      // They make the steepest-descent path independent of units.
      scales[i] = guess[at] + added;
    }
  }

  /** Writes its minimum over the box, given its gradient at `x`. A variable on a bound equals it exactly. */
  minimise(x: Float64Array, gradient: Float64Array, minimum: Float64Array): void {
    this.views.point.set(x);
    this.views.gradient.set(gradient);
    algebra.minimise();
    minimum.set(this.views.point);
  }

  curvatureAlong(step: Float64Array): number {
    this.views.direction.set(step);
    return algebra.curvature();
  }
}
