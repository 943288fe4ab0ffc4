import { describe, expect, it } from 'vitest';
import { DampedDescent } from '../../src/numerics/lbfgsb/damped.js';
import { semidefiniteSolver } from '../../src/numerics/semidefinite.js';
import { Formula, ONE, nodeOf } from '../../src/numerics/traced.js';
import { expectClose } from '../support/close.js';

function differentiated(formula, ...point) {
  const { tape, results } = formula.at(Float64Array.from(point));
  const gradient = new Float64Array(point.length);
  tape.seed(results, 1);
  tape.sweep(gradient);
  return [tape.values[results], ...gradient];
}

describe('a recorded formula', () => {
  it('gives its value and gradient at other points than it was recorded at', () => {
    const formula = new Formula(([x, y]) => nodeOf(x.max(y).squared().times(y.log()).over(x.exp())));
    const [log2, log3] = [Math.log(2), Math.log(3)];
    expectClose(differentiated(formula, 0, 3), [9 * log3, -9 * log3, 6 * log3 + 3], 1e-12);
    expectClose(
      differentiated(formula, 4, 2),
      [16 * log2, -8 * log2, 8].map((term) => term / Math.exp(4)),
      1e-12,
    );
  });

  it("gives one node's slopes by the variables that it depends on", () => {
    const formula = new Formula(([x, y, z]) => [x.times(z).plus(x.exp()), y.times(z), y].map(nodeOf));
    const { tape, results } = formula.at(Float64Array.of(0, 2, 3));
    const slopes = new Float64Array(3);
    const byVariable = (node) => Object.fromEntries([...tape.slopesOf(node, slopes)].map((i) => [i, slopes[i]]));
    expect(results.map(byVariable)).toEqual([{ 0: 4, 2: 0 }, { 1: 3, 2: 2 }, { 1: 1 }]);
  });

  it('is recorded again only when a decision changes', () => {
    let recordings = 0;
    const formula = new Formula(([x]) => {
      recordings++;
      return nodeOf(Array.from({ length: x.decides(Math.floor) }).reduce((power) => power.times(x), ONE));
    });
    expectClose(
      [2, 2.5, 3].map((x) => differentiated(formula, x)),
      [
        [4, 4],
        [6.25, 5],
        [27, 27],
      ],
      1e-12,
    );
    expect(recordings).toBe(2);
  });
});

describe('a damped descent', () => {
  // Rosenbrock's valley, with the Gauss-Newton curvature. Held to x <= 0.5, its minimum is at (0.5, 0.25).
  let x, y, gradients;
  const valley = {
    lower: Float64Array.of(-2, -2),
    upper: Float64Array.of(0.5, 2),
    strides: Float64Array.of(0.5, 0.5),
    valueAt(point) {
      [x, y] = point;
      return y < -0.5 ? NaN : 100 * (y - x * x) ** 2 + (1 - x) ** 2;
    },
    differentiate(gradient) {
      gradients++;
      gradient.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]);
    },
    curvature: (hessian) => hessian.set([800 * x * x + 2, -400 * x, -400 * x, 200]),
  };
  const descent = new DampedDescent(valley);
  const stopping = { gain: 1e-12, maxIterations: 100 };

  it('reaches a minimum on a bound', () => {
    const { x, converged } = descent.from([-1.2, 1], stopping);
    expect([x[0], converged]).toEqual([0.5, true]);
    expectClose(x[1], 0.25, 1e-6);
  });

  it('takes no gradient where it is told to stop', () => {
    gradients = 0;
    const { evaluations } = descent.from([-1.2, 1], { ...stopping, verdict: () => 'abandoned' });
    expect(gradients).toBe(evaluations - 1);
  });

  it('says why it stopped short', () => {
    expect(descent.from([-1.2, 1], { ...stopping, maxIterations: 3 })).toMatchObject({
      stop: 'iteration-cap',
      iterations: 3,
    });
    expect(descent.from([-1.2, 1], { ...stopping, verdict: () => 'abandoned' })).toMatchObject({
      stop: 'abandoned',
      iterations: 1,
    });
    expect(descent.from([0, -1], stopping)).toMatchObject({ stop: 'not-finite', converged: false });
  });
});

describe('a singular matrix', () => {
  it('is solved for the vectors in its range, and for no others', () => {
    const matrix = [
      [1, 2, 0],
      [2, 4, 0],
      [0, 0, 100],
    ];
    const solve = semidefiniteSolver(matrix.map((row) => Float64Array.from(row)));
    const [x, y, z] = solve(Float64Array.of(3, 6, 50));
    expectClose([x + 2 * y, z], [3, 0.5], 1e-12);
    expect(solve(Float64Array.of(1, 0, 0))).toBeUndefined();
  });
});
