import { Dual } from '../../numerics/dual.js';
import { studentCdf } from '../../numerics/special.js';
import { mapRange, required } from '../coordinate.js';
import type { Density, Innovation } from './density.js';

/** Student-t scaled to unit variance: `log g(z) = logConstant + exponent * log(1 + spread * z^2)`. */
export function studentTerms(nu: Dual): [logConstant: Dual, exponent: Dual, spread: Dual] {
  const half = nu.times(0.5);
  const spread = nu.minus(2).power(-1);
  const normaliser = spread
    .times(1 / Math.PI)
    .log()
    .times(0.5);
  return [half.plus(0.5).logGamma().minus(half.logGamma()).plus(normaliser), half.plus(0.5).times(-1), spread];
}

export function unitStudent(nu: number): Innovation {
  const [logConstant, exponent, spread] = studentTerms(new Dual(nu)).map((term) => term.value);
  const deviation = Math.sqrt(nu * spread);
  const logPdf = (z: number): number => logConstant + exponent * Math.log1p(spread * z * z);
  return {
    logPdf,
    cdf: (z) => studentCdf(z * deviation, nu),
    partialMean: (z) => (-(nu - 2 + z * z) / (nu - 1)) * Math.exp(logPdf(z)),
    draw: (random) => random.studentT(nu) / deviation,
  };
}

const toCoordinate = (nu: number): number => Math.log(nu - 2);

export const student: Density = {
  parameters: { nu: 2 },
  innovation: (regime) => unitStudent(required(regime.nu)),
  coordinates: (limits) => [
    { name: 'nu', bounds: mapRange(limits.nu, toCoordinate), likely: mapRange([4, 15], toCoordinate) },
  ],
  decode: ([excess]) => ({ nu: excess.exp().plus(2) }),
  downsideShare: () => new Dual(0.5),
  kernelId: 1,
  kernelTerms: (shape) => studentTerms(required(shape.nu)),
};
