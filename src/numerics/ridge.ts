import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { tabulate } from './columns.js';
import { argmax, sum } from './moments.js';
import { addRowProducts, mirrorLowerTriangle, paddedRows } from './products.js';

/** Regressors as columns, and the rows of them to fit on. */
export interface Design {
  columns: Float64Array[];
  rows: Int32Array;
  /** By row of the columns, not normalised. 1 where absent. */
  weights?: Float64Array;
}

export interface LinearModel {
  intercept: number;
  coefficients: Float64Array;
}

export interface RidgeFit extends LinearModel {
  penalty: number;
  /** For each penalty, the mean weighted squared error of predicting each row from all the others. */
  looScores: number[];
}

const CHUNK = 128;

export function predict(model: LinearModel, columns: Float64Array[], row: number): number {
  let prediction = model.intercept;
  for (let j = 0; j < columns.length; j++) prediction += model.coefficients[j] * columns[j][row];
  return prediction;
}

/** The sum over i of `(column[rows[i]] - centre) * factors[i]`. */
function gatheredDot(column: Float64Array, centre: number, rows: Int32Array, factors: Float64Array): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) total += (column[rows[i]] - centre) * factors[i];
  return total;
}

function addMultiple(sums: Float64Array, factor: number, column: Float64Array): void {
  for (let t = 0; t < sums.length; t++) sums[t] += factor * column[t];
}

export function predictAll(model: LinearModel, columns: Float64Array[], predictions: Float64Array): void {
  predictions.fill(model.intercept);
  columns.forEach((column, j) => addMultiple(predictions, model.coefficients[j], column));
}

export function rowRange(from: number, to: number): Int32Array {
  return new Int32Array(Math.max(0, to - from)).map((_, i) => from + i);
}

/**
 * Minimises `sum w (y - intercept - x b)^2 + penalty |b|^2`. One eigendecomposition of the centred Gram matrix serves
 * every target and penalty.
 */
export class Ridge {
  private readonly size: number;
  private readonly weights: Float64Array;
  private readonly roots: Float64Array;
  private readonly totalWeight: number;
  private readonly centres: number[];
  private readonly eigenvalues: number[];
  /** A column a direction. */
  private readonly eigenvectors: Matrix;

  constructor(private readonly design: Design) {
    const { columns, rows, weights } = design;
    this.size = paddedRows(columns.length);
    this.roots = weights
      ? tabulate(rows.length, (i) => Math.sqrt(weights[rows[i]]))
      : new Float64Array(rows.length).fill(1);
    this.weights = weights ? tabulate(rows.length, (i) => weights[rows[i]]) : this.roots;
    this.totalWeight = sum(this.weights);
    this.centres = columns.map((column) => this.meanOf(column));
    const gram = new Float64Array(this.size ** 2);
    const chunk = new Float64Array(this.size * CHUNK);
    for (let start = 0; start < rows.length; start += CHUNK) {
      addRowProducts(this.gather(start, chunk, 1, CHUNK), this.size, chunk, this.size, CHUNK, gram);
    }
    const entries = new Float64Array(columns.length ** 2);
    mirrorLowerTriangle(gram, this.size, entries, columns.length);
    const symmetric = Matrix.from1DArray(columns.length, columns.length, entries);
    const decomposition = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
    this.eigenvalues = decomposition.realEigenvalues.map((value) => Math.max(0, value));
    this.eigenvectors = decomposition.eigenvectorMatrix;
  }

  private meanOf(column: Float64Array): number {
    return gatheredDot(column, 0, this.design.rows, this.weights) / this.totalWeight;
  }

  /** Copies a chunk of centred, weighted rows, with zeros beyond the last. */
  private gather(start: number, chunk: Float64Array, rowStride: number, columnStride: number): Float64Array {
    const { roots, centres } = this;
    const { columns, rows } = this.design;
    const count = Math.min(CHUNK, rows.length - start);
    if (count < CHUNK) chunk.fill(0);
    for (let j = 0; j < columns.length; j++) {
      const column = columns[j];
      for (let i = 0; i < count; i++) {
        chunk[i * rowStride + j * columnStride] = roots[start + i] * (column[rows[start + i]] - centres[j]);
      }
    }
    return chunk;
  }

  /** The target's mean, and its products with the eigendirections. */
  private project(target: Float64Array): { mean: number; products: number[] } {
    const { columns, rows } = this.design;
    const mean = this.meanOf(target);
    const centred = this.weights.slice();
    for (let i = 0; i < rows.length; i++) centred[i] *= target[rows[i]] - mean;
    const byColumn = columns.map((column, j) => gatheredDot(column, this.centres[j], rows, centred));
    return { mean, products: Matrix.rowVector(byColumn).mmul(this.eigenvectors).to1DArray() };
  }

  solve(target: Float64Array, penalty: number): LinearModel {
    const { mean, products } = this.project(target);
    const rotated = products.map((product, j) => product / (this.eigenvalues[j] + penalty));
    const coefficients = Float64Array.from(this.eigenvectors.mmul(Matrix.columnVector(rotated)).to1DArray());
    return { coefficients, intercept: this.centres.reduce((rest, centre, j) => rest - centre * coefficients[j], mean) };
  }

  /** Picks the penalty by exact leave-one-out, as scikit-learn's RidgeCV does: row i's error is `e / (1 - leverage)`. */
  crossValidate(target: Float64Array, penalties: number[]): RidgeFit {
    const { size, roots, eigenvalues } = this;
    const { rows } = this.design;
    const { mean, products } = this.project(target);
    const width = paddedRows(penalties.length);
    const padded = (height: number, entry: (i: number, j: number) => number | undefined): Float64Array =>
      tabulate(height * size, (at) => (at % size < eigenvalues.length && entry(Math.floor(at / size), at % size)) || 0);
    const directions = padded(size, (i, j) => (i < eigenvalues.length ? this.eigenvectors.get(j, i) : 0));
    const inverses = padded(width, (p, j) => 1 / (eigenvalues[j] + penalties[p]));
    const solutions = padded(width, (p, j) => products[j] / (eigenvalues[j] + penalties[p]));

    const [chunk, rotated] = [0, 1].map(() => new Float64Array(CHUNK * size));
    const [fitted, leverages] = [0, 1].map(() => new Float64Array(CHUNK * width));
    const errors = new Float64Array(penalties.length);
    for (let start = 0; start < rows.length; start += CHUNK) {
      addRowProducts(this.gather(start, chunk, size, 1), CHUNK, directions, size, size, rotated.fill(0));
      addRowProducts(rotated, CHUNK, solutions, width, size, fitted.fill(0));
      for (let at = 0; at < rotated.length; at++) rotated[at] *= rotated[at];
      addRowProducts(rotated, CHUNK, inverses, width, size, leverages.fill(0));
      for (let i = 0; i < CHUNK && start + i < rows.length; i++) {
        const root = roots[start + i];
        const centred = root * (target[rows[start + i]] - mean);
        const freedom = 1 - (root * root) / this.totalWeight;
        for (let p = 0; p < errors.length; p++) {
          errors[p] += ((centred - fitted[i * width + p]) / (freedom - leverages[i * width + p])) ** 2;
        }
      }
    }
    const looScores = [...errors].map((error) => error / rows.length);
    const penalty = penalties[argmax(looScores.map((score) => -score))];
    return { ...this.solve(target, penalty), penalty, looScores };
  }
}
