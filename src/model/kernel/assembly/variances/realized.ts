import { mul, mulAdd, zero } from '../lanes';
import { VARIANCE_TERMS, setSlot, slot } from '../layout';
import { BY_SHOCK, SHOCK } from '../scratch';

// shock = alpha * realised variance

export function forward(parameters: usize, realized: usize, bytes: usize): void {
  const alpha = slot(parameters, VARIANCE_TERMS);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(SHOCK + at, mul(v128.load(realized + at), alpha));
}

export function backward(gradient: usize, realized: usize, bytes: usize): void {
  let total = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    total = mulAdd(v128.load(BY_SHOCK + at), v128.load(realized + at), total);
  }
  setSlot(gradient, VARIANCE_TERMS, total);
}
