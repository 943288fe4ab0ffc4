import { add, div, log, mul, mulAdd, one, sub, zero } from '../lanes';
import { DENSITY_TERMS, setSlot, slot } from '../layout';
import { BY_STANDARDISED, STANDARDISED, WEIGHT } from '../scratch';

// log f(z) = logConstant + exponent * log(1 + spread * u^2), with u = z - mode and a spread for each side of it
const LOG_CONSTANT = DENSITY_TERMS;
const EXPONENT = DENSITY_TERMS + 1;
const MODE = DENSITY_TERMS + 2;
const LEFT_SPREAD = DENSITY_TERMS + 3;
const RIGHT_SPREAD = DENSITY_TERMS + 4;

export function forward(parameters: usize, logDensity: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = sub(v128.load(STANDARDISED + at), slot(parameters, MODE));
    const spread = v128.bitselect(slot(parameters, LEFT_SPREAD), slot(parameters, RIGHT_SPREAD), f64x2.lt(u, zero()));
    v128.store(logDensity + at, mulAdd(mul(u, u), spread, one()));
  }
  const exponent = slot(parameters, EXPONENT);
  const logConstant = slot(parameters, LOG_CONSTANT);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(logDensity + at, mulAdd(exponent, log(v128.load(logDensity + at)), logConstant));
  }
}

export function backward(parameters: usize, gradient: usize, logDensity: usize, bytes: usize): void {
  const exponent = slot(parameters, EXPONENT);
  const twiceExponent = add(exponent, exponent);
  let weights = zero();
  let logs = zero();
  let slopes = zero();
  let left = zero();
  let right = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = sub(v128.load(STANDARDISED + at), slot(parameters, MODE));
    const isLeft = f64x2.lt(u, zero());
    const spread = v128.bitselect(slot(parameters, LEFT_SPREAD), slot(parameters, RIGHT_SPREAD), isLeft);
    const weight = v128.load(WEIGHT + at);
    const pull = div(mul(weight, u), mulAdd(mul(u, u), spread, one()));
    const slope = mul(pull, mul(spread, twiceExponent));
    weights = add(weights, weight);
    logs = mulAdd(weight, sub(v128.load(logDensity + at), slot(parameters, LOG_CONSTANT)), logs);
    slopes = sub(slopes, slope);
    left = add(left, v128.and(mul(pull, u), isLeft));
    right = add(right, v128.andnot(mul(pull, u), isLeft));
    v128.store(BY_STANDARDISED + at, slope);
  }
  setSlot(gradient, LOG_CONSTANT, weights);
  setSlot(gradient, EXPONENT, div(logs, exponent));
  setSlot(gradient, MODE, slopes);
  setSlot(gradient, LEFT_SPREAD, mul(left, exponent));
  setSlot(gradient, RIGHT_SPREAD, mul(right, exponent));
}
