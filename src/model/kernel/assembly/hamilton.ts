import { EMISSION, FORWARD, PLANE, REGIME_PLANES } from './layout';
import { ARRIVAL, BACKWARD, PEAK } from './scratch';

// The two serial recursions. They stay unnormalised, so that no row waits for a division or a logarithm. When the
// probabilities drift far from 1 the forward pass rescales that row's emissions, which keeps the backward pass in step.
// `regimes` is a constant wherever these are inlined, so unused terms vanish and the state stays in registers.

/** The sum over k of p[k] times the entry `stride * k` bytes after `first`. */
function combine(regimes: i32, first: usize, stride: usize, p0: f64, p1: f64, p2: f64, p3: f64): f64 {
  let total = p0 * load<f64>(first);
  if (regimes > 1) total += p1 * load<f64>(first + stride);
  if (regimes > 2) total += p2 * load<f64>(first + 2 * stride);
  if (regimes > 3) total += p3 * load<f64>(first + 3 * stride);
  return total;
}

function get(regimes: i32, first: usize, stride: usize, k: i32): f64 {
  return k < regimes ? load<f64>(first + k * stride) : 0;
}

function put(regimes: i32, first: usize, stride: usize, p0: f64, p1: f64, p2: f64, p3: f64): void {
  store<f64>(first, p0);
  if (regimes > 1) store<f64>(first + stride, p1);
  if (regimes > 2) store<f64>(first + 2 * stride, p2);
  if (regimes > 3) store<f64>(first + 3 * stride, p3);
}

/** Advances `state` over a block and returns the log of the factors taken out of it. */
function forwardRows(regimes: i32, state: usize, block: usize, matrix: usize, bytes: usize): f64 {
  let p0 = get(regimes, state, 8, 0);
  let p1 = get(regimes, state, 8, 1);
  let p2 = get(regimes, state, 8, 2);
  let p3 = get(regimes, state, 8, 3);
  put(regimes, block + FORWARD, REGIME_PLANES, p0, p1, p2, p3);
  const down = regimes * PLANE;
  let logScale: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) {
    const emission = block + at + EMISSION;
    const to0 = combine(regimes, matrix + at, down, p0, p1, p2, p3);
    const to1 = regimes > 1 ? combine(regimes, matrix + at + PLANE, down, p0, p1, p2, p3) : 0;
    const to2 = regimes > 2 ? combine(regimes, matrix + at + 2 * PLANE, down, p0, p1, p2, p3) : 0;
    const to3 = regimes > 3 ? combine(regimes, matrix + at + 3 * PLANE, down, p0, p1, p2, p3) : 0;
    p0 = to0 * get(regimes, emission, REGIME_PLANES, 0);
    p1 = to1 * get(regimes, emission, REGIME_PLANES, 1);
    p2 = to2 * get(regimes, emission, REGIME_PLANES, 2);
    p3 = to3 * get(regimes, emission, REGIME_PLANES, 3);
    logScale += load<f64>(PEAK + at);
    const total = p0 + p1 + (p2 + p3);
    if (total < 1e-60 || total > 1e60) {
      // A power of two rescales exactly, and its logarithm needs no call.
      const exponent = <i64>(reinterpret<u64>(total) >>> 52) - 1023;
      const factor = reinterpret<f64>((1023 - exponent) << 52);
      for (let k = 0; k < regimes; k++) {
        store<f64>(emission + k * REGIME_PLANES, load<f64>(emission + k * REGIME_PLANES) * factor);
      }
      p0 *= factor;
      p1 *= factor;
      p2 *= factor;
      p3 *= factor;
      logScale += <f64>exponent * Math.LN2;
    }
    put(regimes, block + at + FORWARD + 8, REGIME_PLANES, p0, p1, p2, p3);
  }
  put(regimes, state, 8, p0, p1, p2, p3);
  return logScale;
}

function backwardRows(regimes: i32, state: usize, block: usize, matrix: usize, bytes: usize): void {
  let b0 = get(regimes, state, 8, 0);
  let b1 = get(regimes, state, 8, 1);
  let b2 = get(regimes, state, 8, 2);
  let b3 = get(regimes, state, 8, 3);
  put(regimes, BACKWARD + bytes, PLANE, b0, b1, b2, b3);
  const down = regimes * PLANE;
  for (let at = bytes; at > 0;) {
    at -= 8;
    const emission = block + at + EMISSION;
    const a0 = b0 * get(regimes, emission, REGIME_PLANES, 0);
    const a1 = b1 * get(regimes, emission, REGIME_PLANES, 1);
    const a2 = b2 * get(regimes, emission, REGIME_PLANES, 2);
    const a3 = b3 * get(regimes, emission, REGIME_PLANES, 3);
    put(regimes, ARRIVAL + at, PLANE, a0, a1, a2, a3);
    b0 = combine(regimes, matrix + at, PLANE, a0, a1, a2, a3);
    if (regimes > 1) b1 = combine(regimes, matrix + at + down, PLANE, a0, a1, a2, a3);
    if (regimes > 2) b2 = combine(regimes, matrix + at + 2 * down, PLANE, a0, a1, a2, a3);
    if (regimes > 3) b3 = combine(regimes, matrix + at + 3 * down, PLANE, a0, a1, a2, a3);
    put(regimes, BACKWARD + at, PLANE, b0, b1, b2, b3);
  }
  put(regimes, state, 8, b0, b1, b2, b3);
}

export function filterForward(regimes: i32, state: usize, block: usize, matrix: usize, bytes: usize): f64 {
  if (regimes == 1) return inline.always(forwardRows(1, state, block, matrix, bytes));
  if (regimes == 2) return inline.always(forwardRows(2, state, block, matrix, bytes));
  if (regimes == 3) return inline.always(forwardRows(3, state, block, matrix, bytes));
  return inline.always(forwardRows(4, state, block, matrix, bytes));
}

export function filterBackward(regimes: i32, state: usize, block: usize, matrix: usize, bytes: usize): void {
  if (regimes == 1) inline.always(backwardRows(1, state, block, matrix, bytes));
  else if (regimes == 2) inline.always(backwardRows(2, state, block, matrix, bytes));
  else if (regimes == 3) inline.always(backwardRows(3, state, block, matrix, bytes));
  else inline.always(backwardRows(4, state, block, matrix, bytes));
}

/** After an odd number of rows the vector passes run one row over; this gives that row no weight. */
export function silenceRow(regimes: i32, block: usize, at: usize): void {
  for (let k = 0; k < regimes; k++) {
    store<f64>(block + k * REGIME_PLANES + FORWARD + at + 8, 0);
    store<f64>(BACKWARD + k * PLANE + at + 8, 0);
    // Only the last block can be odd, and there all regimes' backward probabilities are equal.
    store<f64>(ARRIVAL + k * PLANE + at, load<f64>(BACKWARD + at));
  }
}
