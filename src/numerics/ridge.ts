import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { tabulate } from './columns.js';
import { argmax } from './moments.js';
import { addRowProducts } from './products.js';

/** Regressors as columns, and the rows of them to fit on. */
export interface Design {
  columns: ArrayLike<number>[];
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
const roundUp = (count: number): number => 4 * Math.ceil(count / 4);

export function predict(model: LinearModel, columns: ArrayLike<number>[], row: number): number {
  let prediction = model.intercept;
  for (let j = 0; j < columns.length; j++) prediction += model.coefficients[j] * columns[j][row];
  return prediction;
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
  private readonly roots: Float64Array;
  private readonly totalWeight: number;
  private readonly centres: number[];
  private readonly eigenvalues: number[];
  /** A column a direction. */
  private readonly eigenvectors: Matrix;

  constructor(private readonly design: Design) {
    const { columns, rows, weights } = design;
    this.size = roundUp(columns.length);
    this.roots = tabulate(rows.length, (i) => (weights ? Math.sqrt(weights[rows[i]]) : 1));
    this.totalWeight = this.roots.reduce((total, root) => total + root * root, 0);
    this.centres = columns.map((column) => this.meanOf(column));
    const gram = new Float64Array(this.size ** 2);
    const chunk = new Float64Array(this.size * CHUNK);
    for (let start = 0; start < rows.length; start += CHUNK) {
      addRowProducts(this.gather(start, chunk, 1, CHUNK), this.size, chunk, this.size, CHUNK, gram);
    }
    const symmetric = columns.map((_, i) => columns.map((_, j) => gram[Math.max(i, j) * this.size + Math.min(i, j)]));
    const decomposition = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
    this.eigenvalues = decomposition.realEigenvalues.map((value) => Math.max(0, value));
    this.eigenvectors = decomposition.eigenvectorMatrix;
  }

  private meanOf(column: ArrayLike<number>): number {
    const { roots } = this;
    const { rows } = this.design;
    let total = 0;
    for (let i = 0; i < rows.length; i++) total += roots[i] * roots[i] * column[rows[i]];
    return total / this.totalWeight;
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
    const { roots } = this;
    const { columns, rows } = this.design;
    const mean = this.meanOf(target);
    const centred = tabulate(rows.length, (i) => roots[i] * roots[i] * (target[rows[i]] - mean));
    const byColumn = columns.map((column, j) => {
      const centre = this.centres[j];
      let total = 0;
      for (let i = 0; i < rows.length; i++) total += (column[rows[i]] - centre) * centred[i];
      return total;
    });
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
    const width = roundUp(penalties.length);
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
