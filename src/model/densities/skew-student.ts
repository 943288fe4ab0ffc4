import { Dual, total } from '../../numerics/dual.js';
import { gaussLegendre } from '../../numerics/quadrature.js';
import { mapRange, required } from '../coordinate.js';
import type { Density, Innovation } from './density.js';
import { student, studentTerms, unitStudent } from './student.js';

/*
 * Fernandez and Steel's (1998) skewing of the unit Student-t g, standardised again. With u = scale * z + shift,
 * f(z) = 2 * scale / (xi + 1 / xi) * g(u < 0 ? u * xi : u / xi). A xi below 1 makes the left tail the heavier.
 */

interface Standardisation {
  terms: ReturnType<typeof studentTerms>;
  /** E|X| under g. */
  absoluteMean: Dual;
  shift: Dual;
  scale: Dual;
}

function standardise(nu: Dual, xi: Dual): Standardisation {
  const terms = studentTerms(nu);
  const absoluteMean = terms[0]
    .exp()
    .times(2)
    .times(nu.minus(2).over(nu.minus(1)));
  const shift = absoluteMean.times(xi.minus(xi.power(-1)));
  const scale = xi.power(2).plus(xi.power(-2)).minus(1).minus(shift.power(2)).power(0.5);
  return { terms, absoluteMean, shift, scale };
}

function innovation(nu: number, xi: number): Innovation {
  const g = unitStudent(nu);
  const standardisation = standardise(new Dual(nu), new Dual(xi));
  const [shift, scale] = [standardisation.shift.value, standardisation.scale.value];
  const logFactor = Math.log((2 * scale) / (xi + 1 / xi));
  const leftMass = 1 / (1 + xi * xi);
  const rightMass = 1 - leftMass;
  const cdf = (z: number): number => {
    const u = scale * z + shift;
    return u < 0 ? 2 * leftMass * g.cdf(u * xi) : 1 - 2 * rightMass * g.cdf(-u / xi);
  };
  return {
    cdf,
    logPdf(z) {
      const u = scale * z + shift;
      return logFactor + g.logPdf(u < 0 ? u * xi : u / xi);
    },
    partialMean(z) {
      const u = scale * z + shift;
      const below =
        u < 0 ? ((2 * leftMass) / xi) * g.partialMean(u * xi) : shift + 2 * rightMass * xi * g.partialMean(-u / xi);
      return (below - shift * cdf(z)) / scale;
    },
    draw(random) {
      const size = Math.abs(g.draw(random));
      return ((random.uniform() < leftMass ? -size / xi : size * xi) - shift) / scale;
    },
  };
}

const QUADRATURE = gaussLegendre(16);

/** `E[Z^2; Z < 0]`: the left half of u in closed form, plus the stretch from u = 0 to the mean by quadrature. */
function downsideShare(nu: Dual, xi: Dual): Dual {
  if (xi.value < 1) return downsideShare(nu, xi.power(-1)).complement();
  const { terms, absoluteMean, shift, scale } = standardise(nu, xi);
  const [logConstant, exponent, spread] = terms;
  const reach = shift.over(xi);
  const bend = reach.times(reach).times(spread);
  const stretch = QUADRATURE.map(({ node, weight }) => {
    const logDensity = bend
      .times(node * node)
      .plus(1)
      .log()
      .times(exponent)
      .plus(logConstant);
    return logDensity.exp().times(weight * (1 - node) ** 2);
  });
  const leftHalf = absoluteMean.power(2).times(xi.power(4).minus(1)).plus(1).over(xi.power(3).times(2));
  const secondMoment = leftHalf.plus(total(stretch).times(shift.power(3)));
  return secondMoment.times(2).over(scale.power(2).times(xi.plus(xi.power(-1))));
}

export const skewStudent: Density = {
  parameters: { nu: 2, xi: 0 },
  innovation: (regime) => innovation(required(regime.nu), required(regime.xi)),
  coordinates: (limits) => [
    ...student.coordinates(limits),
    { name: 'xi', bounds: mapRange(limits.xi, Math.log), likely: [-0.05, 0.05] },
  ],
  decode: (coordinates) => ({ ...student.decode(coordinates), xi: coordinates[1].exp() }),
  downsideShare: (shape) => downsideShare(required(shape.nu), required(shape.xi)),
  kernelId: 2,
  kernelTerms(shape) {
    const xi = required(shape.xi);
    const { terms, shift, scale } = standardise(required(shape.nu), xi);
    const [logConstant, exponent, spread] = terms;
    const logFactor = scale
      .times(2)
      .over(xi.plus(xi.power(-1)))
      .log();
    const sides = [scale.times(xi), scale.over(xi)].map((stretch) => stretch.power(2).times(spread));
    return [logConstant.plus(logFactor), exponent, shift.over(scale).times(-1), ...sides];
  },
};
