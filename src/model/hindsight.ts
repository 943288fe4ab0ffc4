import { argmax } from '../numerics/moments.js';
import type { FilterPass } from './filter.js';
import { type Model, type Observations, firstScoredRow } from './model.js';
import { writeMatrix } from './transitions.js';

// Both of these use later rows, so they describe the past and must never feed a forecast.

/** Kim's (1994) smoother. T x K: each regime's probability given all the rows. */
export function smoothedProbabilities(
  model: Model,
  data: Observations,
  { filtered, predicted }: FilterPass,
): Float64Array {
  const count = model.regimes.length;
  const smoothed = filtered.slice();
  const matrix = new Float64Array(count * count);
  for (let t = data.returns.length - 2; t >= 0; t--) {
    writeMatrix(model.transitions, data.driver?.[t + 1], matrix);
    for (let i = 0; i < count; i++) {
      let ahead = 0;
      for (let j = 0, next = (t + 1) * count; j < count; j++, next++) {
        if (predicted[next] > 0) ahead += (matrix[i * count + j] * smoothed[next]) / predicted[next];
      }
      smoothed[t * count + i] *= ahead;
    }
  }
  return smoothed;
}

/** The likeliest sequence of regimes (Viterbi, 1967). A row that is not scored copies the next. */
export function viterbiPath(model: Model, data: Observations, { filtered, predicted }: FilterPass): Uint8Array {
  const [rows, count] = [data.returns.length, model.regimes.length];
  const first = Math.min(firstScoredRow(model.varianceStart), rows - 1);
  const matrix = new Float64Array(count * count);
  const origins = new Uint8Array(rows * count);
  let scores = Array.from(filtered.subarray(first * count, (first + 1) * count), Math.log);
  for (let t = first + 1; t < rows; t++) {
    writeMatrix(model.transitions, data.driver?.[t], matrix);
    scores = scores.map((_, j, previous) => {
      const arrivals = previous.map((score, i) => score + Math.log(matrix[i * count + j]));
      const at = t * count + j;
      origins[at] = argmax(arrivals);
      // Filtered over predicted is the regime's density, up to a factor that all regimes share.
      return predicted[at] > 0 ? arrivals[origins[at]] + Math.log(filtered[at] / predicted[at]) : -Infinity;
    });
  }
  const path = new Uint8Array(rows);
  path[rows - 1] = argmax(scores);
  for (let t = rows - 1; t > 0; t--) path[t - 1] = t > first ? origins[t * count + path[t]] : path[t];
  return path;
}
