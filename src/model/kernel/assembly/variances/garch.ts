import { add, mul, mulAdd, zero } from '../lanes';
import { VARIANCE_TERMS, setSlot, slot } from '../layout';
import { BY_RESIDUAL, BY_SHOCK, RESIDUAL, SHOCK } from '../scratch';

// shock = alpha * e^2

export function forward(parameters: usize, bytes: usize): void {
  const alpha = slot(parameters, VARIANCE_TERMS);
  for (let at: usize = 0; at < bytes; at += 16) {
    const e = v128.load(RESIDUAL + at);
    v128.store(SHOCK + at, mul(mul(e, e), alpha));
  }
}

export function backward(parameters: usize, gradient: usize, bytes: usize): void {
  const alpha = slot(parameters, VARIANCE_TERMS);
  const twiceAlpha = add(alpha, alpha);
  let squares = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const e = v128.load(RESIDUAL + at);
    const pull = mul(v128.load(BY_SHOCK + at), e);
    squares = mulAdd(pull, e, squares);
    v128.store(BY_RESIDUAL + at, mulAdd(pull, twiceAlpha, v128.load(BY_RESIDUAL + at)));
  }
  setSlot(gradient, VARIANCE_TERMS, squares);
}
