import { add, div, high, low, minusHalf, mul, mulAdd, one, zero } from './lanes';
import { BETA, INVERSE_DEVIATION, OMEGA, VARIANCE, setSlot, slot } from './layout';
import { BY_RESIDUAL, BY_SHOCK, BY_STANDARDISED, RESIDUAL, SHOCK, STANDARDISED, WEIGHT } from './scratch';

// h[t+1] = omega + shock[t] + beta * h[t], two rows a step.

/** Takes the block's first variance and returns the next block's. */
export function varianceForward(parameters: usize, planes: usize, bytes: usize, first: f64): f64 {
  const omega = slot(parameters, OMEGA);
  const beta = slot(parameters, BETA);
  const betaSquared = mul(beta, beta);
  const decay = v128.shuffle<f64>(one(), beta, 0, 2);
  let carried = f64x2.splat(first);
  for (let at: usize = 0; at < bytes; at += 16) {
    const input = add(v128.load(SHOCK + at), omega);
    const variance = mulAdd(decay, carried, v128.shuffle<f64>(zero(), input, 0, 2));
    carried = mulAdd(betaSquared, carried, mulAdd(beta, low(input), high(input)));
    v128.store(planes + at, variance, VARIANCE);
    const inverse = div(one(), f64x2.sqrt(variance));
    v128.store(planes + at, inverse, INVERSE_DEVIATION);
    v128.store(STANDARDISED + at, mul(v128.load(RESIDUAL + at), inverse));
  }
  return f64x2.extract_lane(carried, 0);
}

/** Takes the likelihood's derivative by the next block's first variance and returns that by this block's. */
export function varianceBackward(parameters: usize, gradient: usize, planes: usize, bytes: usize, next: f64): f64 {
  const beta = slot(parameters, BETA);
  const betaSquared = mul(beta, beta);
  const decay = v128.shuffle<f64>(beta, one(), 0, 2);
  let carried = f64x2.splat(next);
  let byOmega = zero();
  let byBeta = zero();
  for (let at = bytes; at > 0;) {
    at -= 16;
    const inverse = v128.load(planes + at, INVERSE_DEVIATION);
    const byStandardised = v128.load(BY_STANDARDISED + at);
    const byLogDeviation = mulAdd(byStandardised, v128.load(STANDARDISED + at), v128.load(WEIGHT + at));
    const direct = mul(mul(byLogDeviation, minusHalf()), mul(inverse, inverse));
    const byShock = mulAdd(decay, carried, v128.shuffle<f64>(direct, zero(), 1, 2));
    carried = mulAdd(betaSquared, carried, mulAdd(beta, high(direct), low(direct)));
    byOmega = add(byOmega, byShock);
    byBeta = mulAdd(byShock, v128.load(planes + at, VARIANCE), byBeta);
    v128.store(BY_SHOCK + at, byShock);
    v128.store(BY_RESIDUAL + at, mul(byStandardised, inverse));
  }
  setSlot(gradient, OMEGA, byOmega);
  setSlot(gradient, BETA, byBeta);
  return f64x2.extract_lane(carried, 0);
}
