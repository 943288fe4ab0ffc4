import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { logMeanRegression } from '../../src/numerics/gamma-regression.js';
import { Random } from '../../src/numerics/random.js';
import { Ridge, rowRange } from '../../src/numerics/ridge.js';
import { expectClose, expectRelative } from '../support/close.js';
import { hasShared, reference, referenceColumns } from '../support/shared.js';

/** By the normal equations, with an unpenalised intercept first. */
function bruteForce(rows, targets, penalty) {
  const design = new Matrix(rows.map((row) => [1, ...row]));
  const gram = design
    .transpose()
    .mmul(design)
    .add(Matrix.diag([0, ...rows[0].map(() => penalty)]));
  return solve(gram, design.transpose().mmul(Matrix.columnVector(targets))).to1DArray();
}

describe('ridge', () => {
  it.skipIf(!hasShared)("equals scikit-learn's RidgeCV", () => {
    const { y, w, ...regressors } = referenceColumns('data/ridge.csv');
    const weightsOf = { weighted: w, unweighted: undefined, 'weighted-times-100': w.map((weight) => 100 * weight) };
    for (const expected of reference('ridge').cases) {
      const design = {
        columns: Object.values(regressors),
        rows: rowRange(0, y.length),
        weights: weightsOf[expected.id],
      };
      const fit = new Ridge(design).crossValidate(y, expected.alphas);
      const tolerance = expected.id === 'weighted-times-100' ? 1e-6 : 1e-9;
      expect(fit.penalty).toBe(expected.alpha);
      expectRelative(fit.looScores, expected.looScore, tolerance);
      expectClose([fit.intercept, ...fit.coefficients], [expected.intercept, ...expected.coefficients], tolerance);
    }
  });

  it('equals refitting without each row in turn, on a subset of the rows', () => {
    const random = new Random('ridge');
    const columns = Array.from({ length: 5 }, () => Float64Array.from({ length: 300 }, () => 2 + random.normal()));
    const target = columns[0].map((value, t) => value - 0.5 * columns[3][t] + random.normal());
    const rows = rowRange(0, 300).filter((t) => t % 2 === 1);
    const [x, y] = [[...rows].map((t) => columns.map((column) => column[t])), [...rows].map((t) => target[t])];
    const errors = x.map((row, i) => {
      const [intercept, ...slopes] = bruteForce(x.toSpliced(i, 1), y.toSpliced(i, 1), 7);
      return (y[i] - slopes.reduce((total, slope, j) => total + slope * row[j], intercept)) ** 2;
    });
    const fit = new Ridge({ columns, rows }).crossValidate(target, [7]);
    expectClose(fit.looScores[0], errors.reduce((a, b) => a + b) / errors.length, 1e-10);
    expectClose([fit.intercept, ...fit.coefficients], bruteForce(x, y, 7), 1e-10);
  });
});

describe('gamma regression', () => {
  it("gives each group's plain mean, zeros included, where a regression in logs would fall short", () => {
    const random = new Random('gamma');
    const group = Float64Array.from({ length: 2000 }, (_, t) => t % 2);
    const target = group.map((second, t) => (t % 10 < 2 ? 0 : (1 + 4 * second) * random.normal() ** 2));
    const means = [0, 1].map((g) => target.filter((_, t) => t % 2 === g).reduce((a, b) => a + b) / 1000);
    const fitted = logMeanRegression({ columns: [group], rows: rowRange(0, 2000) }, target, 1e-9);
    expectRelative(fitted.slice(0, 2).map(Math.exp), means, 1e-8);
  });
});
