import { add, div, exp2, mul, mulAdd, one, sub, zero } from './lanes';
import { FORWARD, LOGITS, MAX_REGIMES, PLANE, REGIME_PLANES, SLOPES, setSlot, slot } from './layout';
import { ARRIVAL, BACKWARD } from './scratch';

// P[i][j] = softmax over j of (logit[i][j] + slope[i][j] * z), with 0 on the diagonal. A plane for each entry.

const ONES = memory.data(<i32>PLANE, 16);
for (let at: usize = 0; at < PLANE; at += 16) v128.store(ONES + at, one());

export function fillMatrix(regimes: i32, parameters: usize, driver: usize, matrix: usize, bytes: usize): void {
  const toBinary = f64x2.splat(Math.LOG2E);
  for (let i = 0; i < regimes; i++) {
    const row = matrix + i * regimes * PLANE;
    const diagonal = row + i * PLANE;
    let totals = ONES;
    for (let j = 0; j < regimes; j++) {
      if (j == i) continue;
      const entry = row + j * PLANE;
      const logit = mul(slot(parameters, LOGITS + i * MAX_REGIMES + j), toBinary);
      const slope = mul(slot(parameters, SLOPES + i * MAX_REGIMES + j), toBinary);
      for (let at: usize = 0; at < bytes; at += 16) {
        const odds = exp2(mulAdd(slope, v128.load(driver + at), logit));
        v128.store(entry + at, odds);
        v128.store(diagonal + at, add(v128.load(totals + at), odds));
      }
      totals = diagonal;
    }
    const first = row + ((i + 1) % regimes) * PLANE;
    const second = row + ((i + 2) % regimes) * PLANE;
    const third = row + ((i + 3) % regimes) * PLANE;
    for (let at: usize = 0; at < bytes; at += 16) {
      const stay = div(one(), v128.load(totals + at));
      if (regimes > 1) v128.store(first + at, mul(v128.load(first + at), stay));
      if (regimes > 2) v128.store(second + at, mul(v128.load(second + at), stay));
      if (regimes > 3) v128.store(third + at, mul(v128.load(third + at), stay));
      v128.store(diagonal + at, stay);
    }
  }
}

export function matrixBackward(
  regimes: i32,
  gradient: usize,
  driver: usize,
  block: usize,
  matrix: usize,
  bytes: usize,
): void {
  for (let i = 0; i < regimes; i++) {
    const forward = block + i * REGIME_PLANES + FORWARD;
    const backward = BACKWARD + i * PLANE;
    for (let j = 0; j < regimes; j++) {
      if (j == i) continue;
      const entry = matrix + (i * regimes + j) * PLANE;
      const arrival = ARRIVAL + j * PLANE;
      let byLogit = zero();
      let bySlope = zero();
      for (let at: usize = 0; at < bytes; at += 16) {
        const advantage = sub(v128.load(arrival + at), v128.load(backward + at));
        const term = mul(mul(v128.load(forward + at), v128.load(entry + at)), advantage);
        byLogit = add(byLogit, term);
        bySlope = mulAdd(term, v128.load(driver + at), bySlope);
      }
      setSlot(gradient, LOGITS + i * MAX_REGIMES + j, byLogit);
      setSlot(gradient, SLOPES + i * MAX_REGIMES + j, bySlope);
    }
  }
}
