import type { Model } from '../../model/model.js';
import { type Regime, formOf, innovationOf } from '../../model/regime.js';
import { momentsOf } from '../../model/variance.js';
import { DEVIATION_SCALE, VARIANCE_SCALE } from '../../model/variances/scales.js';
import { dotOfLists } from '../../numerics/dot.js';
import type { Origin } from './origin.js';

/*
 * The state before a row is v = (1, the last return, the sum of the returns so far, each regime's deviation). Given the
 * row's regime j and the sign of its innovation z, the next state is linear in v and in z times j's deviation. So
 * E[v v'; regime j] follows a linear recursion, as in Haas, Mittnik and Paolella (2004), and needs no simulation.
 *
 * It is exact but for one case. With leverage and means that differ by regime, a residual is taken to have z's sign,
 * and GJR's mean deviation to be the root of its mean variance. Both errors are of second order.
 */
const [ONE, LAST, SUM, DEVIATIONS] = [0, 1, 2, 3];

type Square = number[][];

/** The mean and the mean square of a row's return, and of the sum up to it. */
export type ReturnMoments = [mean: number, square: number, sumMean: number, sumSquare: number];

/** One sign of one regime's innovation: the next state is `linear v + shock * z * v[deviation]`. */
interface Branch {
  linear: Square;
  shock: number[];
  /** The means of 1, z and z^2 over this sign alone. */
  moments: [number, number, number];
}

const isQuadratic = (model: Model, regime: Regime): boolean => formOf(model, regime).scale === VARIANCE_SCALE;

/** EGARCH has no such recursion, and neither has TGARCH beside another form. */
export function hasExpectedMoments(model: Model): boolean {
  const scales = model.regimes.map((regime) => formOf(model, regime).scale);
  return [VARIANCE_SCALE, DEVIATION_SCALE].some((linear) => scales.every((scale) => scale === linear));
}

const zeros = (size: number): Square => Array.from({ length: size }, () => new Array<number>(size).fill(0));

function branchOf(model: Model, j: number, falls: boolean, moments: Branch['moments']): Branch {
  const linear = zeros(DEVIATIONS + model.regimes.length);
  const shock = linear.map(() => 0);
  const { mu = 0, phi = 0 } = model.regimes[j];
  linear[ONE][ONE] = 1;
  linear[SUM][SUM] = 1;
  for (const row of [LAST, SUM]) {
    linear[row][ONE] = mu;
    linear[row][LAST] = phi;
    shock[row] = 1;
  }
  model.regimes.forEach((regime, k) => {
    const { omega, alpha = 0, gamma = 0, beta = 0 } = regime;
    const row = DEVIATIONS + k;
    // A quadratic form's row holds the root of its shock alone; `withMemory` adds the rest.
    if (isQuadratic(model, regime)) shock[row] = Math.sqrt(Math.max(0, falls ? alpha + gamma : alpha));
    else {
      shock[row] = falls ? -gamma : alpha;
      linear[row][ONE] = omega;
      linear[row][row] = beta;
    }
    linear[row][ONE] += shock[row] * (mu - (regime.mu ?? 0));
    linear[row][LAST] += shock[row] * (phi - (regime.phi ?? 0));
  });
  return { linear, shock, moments };
}

function branchesOf(model: Model, j: number): Branch[] {
  const innovation = innovationOf(model, model.regimes[j]);
  const chance = innovation.cdf(0);
  const mean = innovation.partialMean(0);
  const square = momentsOf(model, model.regimes[j]).downsideShare().value;
  return [branchOf(model, j, true, [chance, mean, square]), branchOf(model, j, false, [1 - chance, -mean, 1 - square])];
}

function throughRow(before: Square, branches: Branch[], deviation: number): Square {
  const after = zeros(before.length);
  for (const { linear, shock, moments } of branches) {
    const moved = linear.map((row) => before.map((column) => dotOfLists(row, column)));
    for (let a = 0; a < after.length; a++) {
      for (let b = 0; b < after.length; b++) {
        after[a][b] += moments[0] * dotOfLists(moved[a], linear[b]);
        after[a][b] += moments[1] * (moved[a][deviation] * shock[b] + moved[b][deviation] * shock[a]);
        after[a][b] += moments[2] * before[deviation][deviation] * shock[a] * shock[b];
      }
    }
  }
  return after;
}

function withMemory(model: Model, before: Square, after: Square): Square {
  const chance = after[ONE][ONE];
  model.regimes.forEach((regime, k) => {
    if (!isQuadratic(model, regime) || chance === 0) return;
    const { omega, beta = 0 } = regime;
    const own = DEVIATIONS + k;
    after[own][own] += omega * chance + beta * before[own][own];
    const deviation = Math.sqrt(after[own][own] / chance);
    for (const other of [ONE, LAST, SUM]) {
      after[own][other] = deviation * after[ONE][other];
      after[other][own] = after[own][other];
    }
  });
  return after;
}

/** The moments of each row after an origin, for a model that `hasExpectedMoments`. */
export function* expectedMoments(
  origin: Origin,
  lastReturn: number,
  matrix: number[][],
): Generator<ReturnMoments, never> {
  const { model } = origin;
  const branches = model.regimes.map((_, j) => branchesOf(model, j));
  const state = [1, lastReturn, 0, ...origin.variances.map(Math.sqrt)];
  let byRegime = Array.from(origin.predicted, (chance) => state.map((a) => state.map((b) => chance * a * b)));
  for (;;) {
    const after = byRegime.map((before, j) =>
      withMemory(model, before, throughRow(before, branches[j], DEVIATIONS + j)),
    );
    const total = (a: number, b: number, weight: (i: number) => number = () => 1): number =>
      after.reduce((sum, square, i) => sum + weight(i) * square[a][b], 0);
    yield [total(ONE, LAST), total(LAST, LAST), total(ONE, SUM), total(SUM, SUM)];
    byRegime = after.map((_, j) => state.map((_, a) => state.map((_, b) => total(a, b, (i) => matrix[i][j]))));
  }
}
