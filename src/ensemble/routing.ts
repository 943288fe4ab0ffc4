import { clamp, mean, variance } from '../numerics/moments.js';
import { type LinearModel, predict } from '../numerics/ridge.js';
import { CELLS, type Posteriors, largestCell, writeTensor } from './tensor.js';

const CLIP = 8;

/** Scales columns in place by their first `trainRows`. Clipping keeps a linear model from extrapolating a devaluation. */
export function standardise(columns: Float64Array[], trainRows: number): Float64Array[] {
  for (const column of columns) {
    const training = column.subarray(0, trainRows);
    const [centre, deviation] = [mean(training), Math.sqrt(variance(training, 0))];
    const factor = deviation > 1e-9 ? 1 / deviation : 0;
    for (let t = 0; t < column.length; t++) column[t] = clamp((column[t] - centre) * factor, -CLIP, CLIP);
  }
  return columns;
}

/** For each cell, those of `rows` where it is the tensor's largest. */
export function rowsByCell(posteriors: Posteriors, rows: Int32Array): Int32Array[] {
  const groups = Array.from({ length: CELLS }, (): number[] => []);
  for (const row of rows) groups[largestCell(posteriors, row)].push(row);
  return groups.map((group) => Int32Array.from(group));
}

/** The tensor-weighted sum of the cells' predictions. The global model stands in for a cell without an expert. */
export function routedPrediction(
  global: LinearModel,
  experts: (LinearModel | undefined)[],
  columns: Float64Array[],
  posteriors: Posteriors,
): (row: number) => number {
  const tensor = new Float64Array(CELLS);
  return (row) => {
    writeTensor(posteriors, row, tensor);
    const fallback = predict(global, columns, row);
    let total = 0;
    for (let cell = 0; cell < CELLS; cell++) {
      const expert = experts[cell];
      total += tensor[cell] * (expert ? predict(expert, columns, row) : fallback);
    }
    return total;
  };
}
