import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';

export { default as digamma } from '@stdlib/math-base-special-digamma';
export { default as logGamma } from '@stdlib/math-base-special-gammaln';

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x / Math.SQRT2);
}

/** The ordinary Student-t's distribution function, with full relative precision far into the left tail. */
export function studentCdf(x: number, nu: number): number {
  const square = x * x;
  const tail =
    square < 1
      ? 0.5 * betainc(square / (nu + square), 0.5, nu / 2, true, true)
      : 0.5 * betainc(nu / (nu + square), nu / 2, 0.5, true, false);
  return x < 0 ? tail : 1 - tail;
}
