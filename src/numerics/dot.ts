export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The same for lists. One function for both would be slower for each. */
export const dotOfLists = (a: number[], b: number[]): number => a.reduce((total, value, i) => total + value * b[i], 0);
