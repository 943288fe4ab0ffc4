import { describe, expect, it } from 'vitest';
import { wolfeSearch } from '../../src/numerics/lbfgsb/line-search.js';
import { minimize } from '../../src/numerics/lbfgsb/minimize.js';
import { expectClose } from '../support/close.js';
import { hasShared, reference } from '../support/shared.js';

const TIGHT = { valueTolerance: 1e-15, gradientTolerance: 1e-10, maxIterations: 5000 };

function chain(weight) {
  return (x, gradient) => {
    gradient.fill(0);
    let value = (x[0] - 1) ** 2;
    gradient[0] = 2 * (x[0] - 1);
    for (let i = 1; i < x.length; i++) {
      const gap = x[i] - x[i - 1] ** 2;
      value += weight * gap ** 2;
      gradient[i] += 2 * weight * gap;
      gradient[i - 1] -= 4 * weight * gap * x[i - 1];
    }
    return value;
  };
}

function quadratic(x, gradient) {
  let value = 0;
  x.forEach((xi, i) => {
    gradient[i] = 10 ** ((4 * i) / 35) * (xi - 2 * Math.sin(i + 1));
    value += 0.5 * gradient[i] * (xi - 2 * Math.sin(i + 1));
    if (i === 0) return;
    value += 5 * (xi - x[i - 1]) ** 2;
    gradient[i] += 10 * (xi - x[i - 1]);
    gradient[i - 1] -= 10 * (xi - x[i - 1]);
  });
  return value;
}

const OBJECTIVES = { 'rosenbrock-2': chain(100), 'chained-25': chain(4), 'quadratic-36': quadratic };
const rosenbrock = { evaluate: chain(100), lower: Float64Array.of(-2, -2), upper: Float64Array.of(0.5, 2) };

describe('L-BFGS-B', () => {
  it.skipIf(!hasShared).each(Object.keys(OBJECTIVES))("reaches SciPy's minimum of %s in about as many steps", (id) => {
    const { x0, lower, upper, runs } = reference('lbfgsb').cases.find((item) => item.id === id);
    const scipy = runs.at(-1);
    const found = minimize({ evaluate: OBJECTIVES[id], lower, upper }, x0, TIGHT);
    expect(found.converged).toBe(true);
    expectClose(found.value, scipy.f, 1e-9);
    if (id !== 'chained-25') expectClose(found.x, scipy.x, 1e-5);
    expect(found.evaluations).toBeLessThan(2 * scipy.evaluations);
  });

  it('ends exactly on a bound', () => {
    const found = minimize(rosenbrock, [-1.2, 1], TIGHT);
    expect(found.x[0]).toBe(0.5);
    expectClose([found.x[1], found.value], [0.25, 0.25], 1e-9);
  });

  it('tells the iteration cap from convergence', () => {
    const found = minimize(rosenbrock, [-1.2, 1], { ...TIGHT, maxIterations: 3 });
    expect(found).toMatchObject({ stop: 'iteration-cap', converged: false, iterations: 3 });
  });

  it('solves a quadratic in one step, given its curvature', () => {
    const problem = {
      lower: [-9, -9],
      upper: [9, 9],
      evaluate(x, gradient) {
        gradient.set([200 * (x[0] - 1) + (x[1] - 2), x[0] - 1 + 2 * (x[1] - 2)]);
        return 100 * (x[0] - 1) ** 2 + (x[0] - 1) * (x[1] - 2) + (x[1] - 2) ** 2;
      },
      curvature: (hessian) => hessian.set([200, 1, 1, 2]),
    };
    const found = minimize(problem, [5, -5], TIGHT);
    expect(found.evaluations).toBe(2);
    expectClose(found.x, [1, 2], 1e-12);
  });

  it('backs away from where the objective is not finite, and names a start that is', () => {
    const evaluate = (x, gradient) => ((gradient[0] = 1 - 1 / x[0]), x[0] - Math.log(x[0]));
    const problem = { evaluate, lower: [-100], upper: [100] };
    expectClose(minimize(problem, [30], TIGHT).x, [1], 1e-6);
    expect(minimize(problem, [-1], TIGHT)).toMatchObject({ stop: 'not-finite', converged: false });
  });

  it.each([1e-4, 1, 50])('meets both Wolfe conditions from a first step of %d', (firstStep) => {
    const probe = (step) => ({ step, value: -step / (step ** 2 + 2), slope: (step ** 2 - 2) / (step ** 2 + 2) ** 2 });
    const { step, value, slope } = wolfeSearch(probe, probe(0), firstStep, 1e3);
    expect(value).toBeLessThanOrEqual(-0.5e-4 * step);
    expect(Math.abs(slope)).toBeLessThanOrEqual(0.45);
  });
});
