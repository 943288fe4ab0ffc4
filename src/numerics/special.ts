import { createRequire } from 'node:module';

/** These packages take a tenth of a second to load, and a run's main thread can start its workers without them. */
function onFirstUse<Arguments extends unknown[]>(name: string): (...values: Arguments) => number {
  let loaded: ((...values: Arguments) => number) | undefined;
  return (...values) =>
    (loaded ??= createRequire(import.meta.url)(name) as (...values: Arguments) => number)(...values);
}

export const logGamma = onFirstUse<[x: number]>('@stdlib/math-base-special-gammaln');
export const digamma = onFirstUse<[x: number]>('@stdlib/math-base-special-digamma');
const erfc = onFirstUse<[x: number]>('@stdlib/math-base-special-erfc');
const betainc = onFirstUse<[x: number, a: number, b: number, regularised: boolean, upper: boolean]>(
  '@stdlib/math-base-special-betainc',
);
const gammainc = onFirstUse<[x: number, s: number, regularised: boolean, upper: boolean]>(
  '@stdlib/math-base-special-gammainc',
);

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

/** The chi-squared distribution's upper tail, with full relative precision far out. */
export function chiSquaredTail(statistic: number, degrees: number): number {
  return gammainc(statistic / 2, degrees / 2, true, true);
}
