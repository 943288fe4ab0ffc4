import { add, div, log, mul, mulAdd, one, sub, zero } from '../lanes';
import { DENSITY_TERMS, setSlot, slot } from '../layout';
import { BY_STANDARDISED, STANDARDISED, WEIGHT } from '../scratch';

// log f(z) = logConstant + exponent * log(1 + spread * z^2)
const LOG_CONSTANT = DENSITY_TERMS;
const EXPONENT = DENSITY_TERMS + 1;
const SPREAD = DENSITY_TERMS + 2;

export function forward(parameters: usize, logDensity: usize, bytes: usize): void {
  const logConstant = slot(parameters, LOG_CONSTANT);
  const exponent = slot(parameters, EXPONENT);
  const spread = slot(parameters, SPREAD);
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = v128.load(STANDARDISED + at);
    v128.store(logDensity + at, mulAdd(exponent, log(mulAdd(mul(z, z), spread, one())), logConstant));
  }
}

export function backward(parameters: usize, gradient: usize, logDensity: usize, bytes: usize): void {
  const logConstant = slot(parameters, LOG_CONSTANT);
  const exponent = slot(parameters, EXPONENT);
  const spread = slot(parameters, SPREAD);
  const steepness = mul(add(exponent, exponent), spread);
  let weights = zero();
  let logs = zero();
  let squares = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = v128.load(STANDARDISED + at);
    const weight = v128.load(WEIGHT + at);
    const pull = div(mul(weight, z), mulAdd(mul(z, z), spread, one()));
    weights = add(weights, weight);
    logs = mulAdd(weight, sub(v128.load(logDensity + at), logConstant), logs);
    squares = mulAdd(pull, z, squares);
    v128.store(BY_STANDARDISED + at, mul(pull, steepness));
  }
  setSlot(gradient, LOG_CONSTANT, weights);
  setSlot(gradient, EXPONENT, div(logs, exponent));
  setSlot(gradient, SPREAD, mul(squares, exponent));
}
