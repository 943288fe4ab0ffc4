import { direction, factor, free, gradient, hessian, lower, point, product, size, upper } from './layout';
import { get, put, subtractMultiple } from './vectors';

function freeVariable(i: i32): i32 {
  return load<i32>(free + 4 * i);
}

function rowOf(i: i32): usize {
  return factor + 8 * i * (size + 1);
}

/** Lists the variables off their bounds, and gives their number. */
function listFree(): i32 {
  let count = 0;
  for (let i = 0; i < size; i++) {
    if (get(point, i) > get(lower, i) && get(point, i) < get(upper, i)) store<i32>(free + 4 * count++, i);
  }
  return count;
}

/**
 * Writes the Cholesky factor over the free variables as an upper triangle. Minus the gradient goes along as one more
 * column, which solves for it on the way. False unless the matrix is positive definite.
 */
function factorise(count: i32): bool {
  for (let i = 0; i < count; i++) {
    const row = rowOf(i);
    const column = hessian + 8 * freeVariable(i);
    for (let j = i; j < count; j++) put(row, j, get(column, freeVariable(j) * size));
    put(row, count, -get(gradient, freeVariable(i)));
    for (let k = 0; k < i; k++) subtractMultiple(row + 8 * i, get(rowOf(k), i), rowOf(k) + 8 * i, count + 1 - i);
    if (!(get(row, i) > 0)) return false;
    const pivot = sqrt(get(row, i));
    put(row, i, pivot);
    for (let j = i + 1; j <= count; j++) put(row, j, get(row, j) / pivot);
  }
  return true;
}

/** Writes Newton's `direction` over the variables off their bounds. False if there is none. */
export function aimAtSubspaceMinimum(): bool {
  const count = listFree();
  if (!factorise(count)) return false;
  memory.fill(direction, 0, 8 * size);
  for (let i = count - 1; i >= 0; i--) {
    const row = rowOf(i);
    let remainder = get(row, count);
    for (let j = i + 1; j < count; j++) remainder -= get(row, j) * get(product, j);
    put(product, i, remainder / get(row, i));
    put(direction, freeVariable(i), get(product, i));
  }
  return count > 0;
}
