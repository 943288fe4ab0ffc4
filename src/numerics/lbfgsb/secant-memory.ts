import { dot } from '../dot.js';

export interface SecantPair {
  step: Float64Array;
  /** Of the gradient over the step. */
  change: Float64Array;
  /** Their product. */
  curvature: number;
}

/** The last few steps and gradient changes. With a few dozen variables, dense updates by them beat the compact form. */
export class SecantMemory {
  readonly pairs: SecantPair[] = [];

  constructor(private readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.pairs.length === 0;
  }

  /** The usual multiple of the identity to start from. */
  get identityScale(): number {
    const newest = this.pairs.at(-1);
    return newest ? dot(newest.change, newest.change) / newest.curvature : 1;
  }

  clear(): void {
    this.pairs.length = 0;
  }

  /** A pair without positive curvature would make the matrix indefinite, so it is passed over. */
  remember(step: Float64Array, change: Float64Array): void {
    const curvature = dot(step, change);
    if (!(curvature > Number.EPSILON * dot(change, change))) return;
    const recycled = this.pairs.length === this.capacity ? this.pairs.shift() : undefined;
    const pair = recycled ?? { step: step.slice(), change: change.slice(), curvature };
    pair.step.set(step);
    pair.change.set(change);
    pair.curvature = curvature;
    this.pairs.push(pair);
  }
}
