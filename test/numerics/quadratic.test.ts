import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Quadratic } from '../../src/numerics/lbfgsb/quadratic.js';
import { Random } from '../../src/numerics/random.js';
import { expectClose } from '../support/close.js';

function drawn(size, width) {
  const random = new Random(`quadratic ${size}`);
  const vector = () => Float64Array.from({ length: size }, () => random.uniform(-1, 1));
  const root = new Matrix(Array.from({ length: size }, vector));
  const matrix = root.transpose().mmul(root).add(Matrix.eye(size));
  const box = { lower: new Float64Array(size).fill(-width), upper: new Float64Array(size).fill(width) };
  const times = (values) => matrix.mmul(Matrix.columnVector([...values])).to1DArray();
  return { box, guess: Float64Array.from(matrix.to1DArray()), vector, times };
}

const product = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

// The largest outgrows the module's first page, and the last comes after that.
describe.each([1, 2, 7, 30, 101, 3])('a quadratic model in %i variables', (size) => {
  it("has Newton's step as its minimum in a wide box", () => {
    const { box, guess, vector, times } = drawn(size, 100);
    const [expected, minimum] = [vector(), vector()];
    const gradient = Float64Array.from(times(expected), (value) => -value);
    new Quadratic(box, guess, []).minimise(new Float64Array(size), gradient, minimum);
    expectClose([...minimum], [...expected], 1e-9);
  });

  it('has no slope left in the variables that a narrow box leaves free', () => {
    const { box, guess, vector, times } = drawn(size, 0.05);
    const [gradient, minimum] = [vector(), vector()];
    new Quadratic(box, guess, []).minimise(new Float64Array(size), gradient, minimum);
    const slopes = times(minimum).map((change, i) => change + gradient[i]);
    expect(Math.max(...minimum.map(Math.abs))).toBe(0.05);
    expect(slopes.filter((slope, i) => Math.abs(minimum[i]) < 0.05 && Math.abs(slope) > 1e-9)).toEqual([]);
    expect(product(minimum, gradient) + product(minimum, times(minimum)) / 2).toBeLessThan(0);
  });

  it('meets the secant equation of its last pair, and adds its damping', () => {
    const { box, guess, vector } = drawn(size, 100);
    const [step, minimum] = [vector(), vector()];
    const change = step.map((value, i) => value * (2 + i));
    const pairs = [{ step, change, curvature: product(step, change) }];
    const gradient = change.map((value, i) => -value - 3 * step[i]);
    const model = new Quadratic(box, guess, pairs, new Float64Array(size).fill(3));
    model.minimise(new Float64Array(size), gradient, minimum);
    expectClose([...minimum, model.curvatureAlong(step)], [...step, -product(step, gradient)], 1e-9);
  });
});
