import { exp2, mul, sub } from './lanes';
import { EMISSION, FORWARD, INVERSE_DEVIATION, LOG_DENSITY, REGIME_PLANES } from './layout';
import { PEAK, WEIGHT } from './scratch';

/** Turns log densities into densities relative to each row's largest, so that no return can underflow them all. */
export function emit(regimes: i32, block: usize, bytes: usize): void {
  const end = block + regimes * REGIME_PLANES;
  memory.copy(PEAK, block + LOG_DENSITY, bytes);
  for (let planes = block + REGIME_PLANES; planes < end; planes += REGIME_PLANES) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(PEAK + at, f64x2.pmax(v128.load(PEAK + at), v128.load(planes + at, LOG_DENSITY)));
    }
  }
  const toBinary = f64x2.splat(Math.LOG2E);
  for (let planes = block; planes < end; planes += REGIME_PLANES) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const relative = exp2(mul(sub(v128.load(planes + at, LOG_DENSITY), v128.load(PEAK + at)), toBinary));
      v128.store(planes + at, mul(relative, v128.load(planes + at, INVERSE_DEVIATION)), EMISSION);
    }
  }
}

export function weigh(planes: usize, backward: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(WEIGHT + at, mul(v128.load(planes + at, FORWARD + 8), v128.load(backward + at, 8)));
  }
}
