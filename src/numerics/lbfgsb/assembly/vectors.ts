// Vectors of doubles, by their byte offsets. Nothing is fused or reordered, so every processor gives the same bits.

export function get(vector: usize, i: i32): f64 {
  return load<f64>(vector + 8 * i);
}

export function put(vector: usize, i: i32, value: f64): void {
  store<f64>(vector + 8 * i, value);
}

export function dot(a: usize, b: usize, size: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < size; i++) total += get(a, i) * get(b, i);
  return total;
}

/** A row-major matrix times a vector. */
export function multiply(matrix: usize, vector: usize, product: usize, size: i32): void {
  // Two rows at once hide each other's latency.
  for (let i = 0; i < size; i += 2) {
    const next = min(i + 1, size - 1);
    const row = matrix + 8 * i * size;
    const nextRow = matrix + 8 * next * size;
    let total: f64 = 0;
    let nextTotal: f64 = 0;
    for (let j = 0; j < size; j++) {
      total += get(row, j) * get(vector, j);
      nextTotal += get(nextRow, j) * get(vector, j);
    }
    put(product, i, total);
    put(product, next, nextTotal);
  }
}

/** Takes `weight * terms` from `values`. */
export function subtractMultiple(values: usize, weight: f64, terms: usize, count: i32): void {
  const weights = f64x2.splat(weight);
  for (; count > 1; count -= 2, values += 16, terms += 16) {
    v128.store(values, f64x2.sub(v128.load(values), f64x2.mul(weights, v128.load(terms))));
  }
  if (count) put(values, 0, get(values, 0) - weight * get(terms, 0));
}
