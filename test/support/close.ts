import { expect } from 'vitest';

function compare(actual, expected, allowed) {
  if (typeof expected === 'number') {
    expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(allowed(expected));
    return;
  }
  expect(actual.length).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) compare(actual[i], expected[i], allowed);
}

/** Numbers or nested arrays agree within an absolute tolerance. */
export const expectClose = (actual, expected, tolerance) => compare(actual, expected, () => tolerance);

/** Likewise within a relative tolerance, which is what far tails need. */
export const expectRelative = (actual, expected, tolerance) =>
  compare(actual, expected, (value) => tolerance * Math.abs(value));
