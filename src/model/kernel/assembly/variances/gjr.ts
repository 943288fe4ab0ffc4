import { add, mul, mulAdd, zero } from '../lanes';
import { VARIANCE_TERMS, setSlot, slot } from '../layout';
import { BY_RESIDUAL, BY_SHOCK, RESIDUAL, SHOCK } from '../scratch';

// shock = (alpha + gamma * [e < 0]) * e^2
const ALPHA = VARIANCE_TERMS;
const GAMMA = VARIANCE_TERMS + 1;

function response(parameters: usize, isFall: v128): v128 {
  return add(slot(parameters, ALPHA), v128.and(slot(parameters, GAMMA), isFall));
}

export function forward(parameters: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const e = v128.load(RESIDUAL + at);
    v128.store(SHOCK + at, mul(mul(e, e), response(parameters, f64x2.lt(e, zero()))));
  }
}

export function backward(parameters: usize, gradient: usize, bytes: usize): void {
  let squares = zero();
  let falls = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const e = v128.load(RESIDUAL + at);
    const isFall = f64x2.lt(e, zero());
    const pull = mul(v128.load(BY_SHOCK + at), e);
    squares = mulAdd(pull, e, squares);
    falls = add(falls, v128.and(mul(pull, e), isFall));
    v128.store(BY_RESIDUAL + at, mulAdd(add(pull, pull), response(parameters, isFall), v128.load(BY_RESIDUAL + at)));
  }
  setSlot(gradient, ALPHA, squares);
  setSlot(gradient, GAMMA, falls);
}
