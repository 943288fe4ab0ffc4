import gammainc from '@stdlib/math-base-special-gammainc';
import type { TestResult } from './stat.js';

/** The upper tail, with full relative precision far out. */
export function chiSquaredTest(statistic: number, degrees: number): TestResult {
  // A likelihood ratio that is 0 in theory can round to just below it.
  if (statistic <= 0) return { statistic: 0, pValue: 1 };
  return { statistic, pValue: gammainc(statistic / 2, degrees / 2, true, true) };
}
