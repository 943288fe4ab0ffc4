import type { Candidate } from '../../model/estimation/population.js';

/** Candidates of one size as columns, which are hashed and sent to a worker many times faster than lists of numbers. */
export interface CandidateTable {
  values: Float64Array;
  /** Row-major. */
  points: Float64Array;
}

export function tableOf(candidates: Candidate[]): CandidateTable {
  const size = candidates.at(0)?.point.length ?? 0;
  const points = new Float64Array(candidates.length * size);
  candidates.forEach(({ point }, row) => points.set(point, row * size));
  return { values: Float64Array.from(candidates, ({ value }) => value), points };
}

export function candidatesIn({ values, points }: CandidateTable): Candidate[] {
  const size = points.length / values.length;
  return Array.from(values, (value, row) => ({ point: [...points.subarray(row * size, (row + 1) * size)], value }));
}
