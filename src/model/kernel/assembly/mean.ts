import { mul, mulAdd, sub, zero } from './lanes';
import { MU, PHI, setSlot, slot } from './layout';
import { BY_RESIDUAL, RESIDUAL } from './scratch';

// e[t] = r[t] - mu - phi * r[t-1]. The return before `returns` is always there to read.

export function meanForward(parameters: usize, returns: usize, bytes: usize): void {
  const mu = slot(parameters, MU);
  const phi = slot(parameters, PHI);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(RESIDUAL + at, sub(v128.load(returns + at), mulAdd(phi, v128.load(returns + at - 8), mu)));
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
