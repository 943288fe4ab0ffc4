import { mul, mulAdd, sub, zero } from './lanes';
import { FORWARD, INVERSE_DEVIATION, MU, PHI, setSlot, slot } from './layout';
import { BY_RESIDUAL, RESIDUAL, STANDARDISED, WEIGHT } from './scratch';

// e[t] = r[t] - mu - phi * r[t-1]. The return before `returns` is always there to read.

function residual(returns: usize, mu: v128, phi: v128): v128 {
  return sub(v128.load(returns), mulAdd(phi, v128.load(returns - 8), mu));
}

export function meanForward(parameters: usize, returns: usize, bytes: usize): void {
  const mu = slot(parameters, MU);
  const phi = slot(parameters, PHI);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(RESIDUAL + at, residual(returns + at, mu, phi));
}

/** Fills the scratch planes that a regime's backward pass starts from. They are cheaper to redo than to keep. */
export function restore(parameters: usize, returns: usize, planes: usize, backward: usize, bytes: usize): void {
  const mu = slot(parameters, MU);
  const phi = slot(parameters, PHI);
  for (let at: usize = 0; at < bytes; at += 16) {
    const e = residual(returns + at, mu, phi);
    v128.store(RESIDUAL + at, e);
    v128.store(STANDARDISED + at, mul(e, v128.load(planes + at, INVERSE_DEVIATION)));
    v128.store(WEIGHT + at, mul(v128.load(planes + at, FORWARD + 8), v128.load(backward + at, 8)));
  }
}

export function meanBackward(gradient: usize, returns: usize, bytes: usize): void {
  let byMu = zero();
  let byPhi = zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const byResidual = v128.load(BY_RESIDUAL + at);
    byMu = sub(byMu, byResidual);
    byPhi = sub(byPhi, mul(byResidual, v128.load(returns + at - 8)));
  }
  setSlot(gradient, MU, byMu);
  setSlot(gradient, PHI, byPhi);
}
