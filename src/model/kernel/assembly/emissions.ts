import { exp2, mul, sub } from './lanes';
import { EMISSION, INVERSE_DEVIATION, LOG_DENSITY, REGIME_PLANES } from './layout';
import { PEAK } from './scratch';

/** Turns log densities into densities relative to each row's largest, so that no return can underflow them all. */
export function emit(regimes: i32, block: usize, bytes: usize): void {
  const end = block + regimes * REGIME_PLANES;
  // Four loads cover any number of regimes: those beyond the last repeat it.
  const last = end - REGIME_PLANES;
  const second = min(block + REGIME_PLANES, last);
  const third = min(block + 2 * REGIME_PLANES, last);
  for (let at: usize = 0; at < bytes; at += 16) {
    const lower = f64x2.pmax(v128.load(block + at, LOG_DENSITY), v128.load(second + at, LOG_DENSITY));
    const upper = f64x2.pmax(v128.load(third + at, LOG_DENSITY), v128.load(last + at, LOG_DENSITY));
    v128.store(PEAK + at, f64x2.pmax(lower, upper));
  }
  const toBinary = f64x2.splat(Math.LOG2E);
  for (let planes = block; planes < end; planes += REGIME_PLANES) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const relative = exp2(mul(sub(v128.load(planes + at, LOG_DENSITY), v128.load(PEAK + at)), toBinary));
      v128.store(planes + at, mul(relative, v128.load(planes + at, INVERSE_DEVIATION)), EMISSION);
    }
  }
}
