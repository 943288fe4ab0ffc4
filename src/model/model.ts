import { squares } from '../numerics/elementwise.js';
import type { DensityName } from './densities/by-name.js';
import type { ParameterName } from './parameters.js';
import type { Regime, RegimeKind } from './regime.js';
import type { VarianceName } from './variances/by-name.js';

/** `P[t][i][j]` is the softmax over j of `a[i][j] + gamma[i][j] * (driver[t] - driverMean)`. */
export interface VaryingTransitions {
  kind: 'tvtp';
  a: number[][];
  gamma: number[][];
  /** 0 where absent. */
  driverMean?: number;
}

/** Row i is the origin. */
export type Transitions = { kind: 'static'; matrix: number[][] } | VaryingTransitions;

/**
 * How the variance recursions start. `unconditional`: at each regime's long-run variance, with row 0 not scored.
 * `sample`: at the mean squared residual, with every row scored.
 */
export type VarianceStart = 'unconditional' | 'sample';

/** A model with its parameters, as a model file holds it. */
export interface Model extends RegimeKind {
  version: 1;
  /** `unconditional` where absent. */
  varianceStart?: VarianceStart;
  regimes: Regime[];
  transitions: Transitions;
}

/** A model's form, without its parameters. */
export interface Specification extends Pick<Model, 'mean' | 'varianceStart' | 'observes'> {
  regimes: number;
  /** One name for all regimes, or one for each. */
  variance: VarianceName | VarianceName[];
  distribution: DensityName | DensityName[];
  transitions: Transitions['kind'];
  /** Parameters with one value in all the regimes that have them. */
  shared?: ParameterName[];
  /** The next regime does not depend on the last: the matrix has equal rows. */
  mixture?: boolean;
}

export const MAX_REGIMES = 4;

export interface Observations {
  returns: Float64Array;
  /** For TVTP. `driver[t]` moves the chain into row t, so it must be known before `returns[t]`. */
  driver?: Float64Array;
  /** For the `realized` variance form: each row's realised variance. The squared return stands in where absent. */
  realized?: Float64Array;
  /** For a model that `observes` it: the log of each row's realised variance, or NaN where there is none. */
  logRealized?: Float64Array;
  /** The filter takes a start from the sample from only this many leading rows, so that later ones cannot leak into it. */
  startRows?: number;
}

export function firstScoredRow(varianceStart: VarianceStart | undefined): number {
  return varianceStart === 'sample' ? 0 : 1;
}

export function realizedOf(data: Observations): Float64Array {
  return data.realized ?? squares(data.returns);
}
