// The quadratic model `g'd + d'Bd / 2` of L-BFGS-B, and its minimum over a box. Matrices are row-major.
import { change, direction, gradient, hessian, lower, point, product, scales, size, upper } from './layout';
import { aimAtSubspaceMinimum } from './newton';
import { dot, get, multiply, put } from './vectors';

export { change, direction, gradient, hessian, lower, point, prepare, scales, upper } from './layout';

/** `d'Bd` for d in `direction`. Leaves `Bd` in `product`. */
export function curvature(): f64 {
  multiply(hessian, direction, product, size);
  return dot(direction, product, size);
}

/** The BFGS update by the step in `direction` and the gradient's `change` over it, whose product is `measured`. */
export function applySecant(measured: f64): void {
  const modelled = curvature();
  if (!(modelled > 0)) return;
  for (let i = 0; i < size; i++) {
    const row = hessian + 8 * i * size;
    const added = get(change, i) / measured;
    const removed = get(product, i) / modelled;
    let j = 0;
    for (; j + 1 < size; j += 2) {
      const gained = f64x2.mul(f64x2.splat(added), v128.load(change + 8 * j));
      const lost = f64x2.mul(f64x2.splat(removed), v128.load(product + 8 * j));
      v128.store(row + 8 * j, f64x2.add(v128.load(row + 8 * j), f64x2.sub(gained, lost)));
    }
    if (j < size) put(row, j, get(row, j) + (added * get(change, j) - removed * get(product, j)));
  }
}

function boundAhead(i: i32): f64 {
  return get(get(direction, i) > 0 ? upper : lower, i);
}

/** Moves along `direction` to the model's minimum or to the first bound; true if a bound came first. */
function advance(): bool {
  const slope = dot(gradient, direction, size);
  let length = -slope / curvature();
  if (!(slope < 0 && length > 0)) return false;
  let blocking = -1;
  for (let i = 0; i < size; i++) {
    if (get(direction, i) == 0) continue;
    const room = (boundAhead(i) - get(point, i)) / get(direction, i);
    if (!(room < length)) continue;
    length = room;
    blocking = i;
  }
  for (let i = 0; i < size; i++) {
    put(point, i, min(get(upper, i), max(get(lower, i), get(point, i) + length * get(direction, i))));
    put(gradient, i, get(gradient, i) + length * get(product, i));
  }
  if (blocking < 0) return false;
  put(point, blocking, boundAhead(blocking));
  put(direction, blocking, 0);
  return true;
}

/** The generalised Cauchy point picks the active bounds, and then the free variables are minimised exactly. */
export function minimise(): void {
  for (let i = 0; i < size; i++) {
    const bound = get(get(gradient, i) > 0 ? lower : upper, i);
    put(direction, i, get(point, i) == bound ? 0 : -get(gradient, i) / get(scales, i));
  }
  while (advance());
  while (aimAtSubspaceMinimum() && advance());
}
