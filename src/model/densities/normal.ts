import { Dual } from '../../numerics/dual.js';
import { normalCdf } from '../../numerics/special.js';
import type { Density } from './density.js';

const LOG_CONSTANT = -0.5 * Math.log(2 * Math.PI);
const logPdf = (z: number): number => LOG_CONSTANT - 0.5 * z * z;

export const normal: Density = {
  parameters: {},
  innovation: () => ({
    logPdf,
    cdf: normalCdf,
    partialMean: (z) => -Math.exp(logPdf(z)),
    draw: (random) => random.normal(),
  }),
  coordinates: () => [],
  decode: () => ({}),
  downsideShare: () => new Dual(0.5),
  kernelId: 0,
  kernelTerms: () => [new Dual(LOG_CONSTANT)],
};
