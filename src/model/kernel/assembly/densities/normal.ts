import { add, minusHalf, mul, mulAdd, zero } from '../lanes';
import { DENSITY_TERMS, setSlot, slot } from '../layout';
import { BY_STANDARDISED, STANDARDISED, WEIGHT } from '../scratch';

// log f(z) = logConstant - z^2 / 2

export function forward(parameters: usize, logDensity: usize, bytes: usize): void {
  const logConstant = slot(parameters, DENSITY_TERMS);
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = v128.load(STANDARDISED + at);
    v128.store(logDensity + at, mulAdd(mul(z, z), minusHalf(), logConstant));
  }
}

export function backward(gradient: usize, bytes: usize): void {
  let weights = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const weight = v128.load(WEIGHT + at);
    weights = add(weights, weight);
    v128.store(BY_STANDARDISED + at, f64x2.neg(mul(weight, v128.load(STANDARDISED + at))));
  }
  setSlot(gradient, DENSITY_TERMS, weights);
}
