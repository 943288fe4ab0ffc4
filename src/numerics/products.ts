/**
 * Adds to `out` (row-major, `leftRows` x `rightRows`) the dot product of every row of `left` with every row of `right`.
 * Both are row-major with `width` columns, and both row counts are multiples of 4. Eight sums at once reuse each load,
 * which makes this about four times as fast as ml-matrix's product; it is where the experts spend their time.
 */
export function addRowProducts(
  left: Float64Array,
  leftRows: number,
  right: Float64Array,
  rightRows: number,
  width: number,
  out: Float64Array,
): void {
  for (let i = 0; i < leftRows; i += 2) {
    // A matrix times itself is symmetric, so only the blocks that reach the lower triangle are summed.
    const columns = left === right ? i + 2 : rightRows;
    for (let j = 0; j < columns; j += 4)
      addBlock(left, i * width, right, j * width, width, out, i * rightRows + j, rightRows);
  }
}

function addBlock(
  left: Float64Array,
  leftAt: number,
  right: Float64Array,
  rightAt: number,
  width: number,
  out: Float64Array,
  outAt: number,
  outWidth: number,
): void {
  let s0 = 0,
    s1 = 0,
    s2 = 0,
    s3 = 0,
    t0 = 0,
    t1 = 0,
    t2 = 0,
    t3 = 0;
  for (let k = 0; k < width; k++) {
    const a = left[leftAt + k];
    const b = left[leftAt + width + k];
    const r0 = right[rightAt + k];
    const r1 = right[rightAt + width + k];
    const r2 = right[rightAt + 2 * width + k];
    const r3 = right[rightAt + 3 * width + k];
    s0 += a * r0;
    s1 += a * r1;
    s2 += a * r2;
    s3 += a * r3;
    t0 += b * r0;
    t1 += b * r1;
    t2 += b * r2;
    t3 += b * r3;
  }
  out[outAt] += s0;
  out[outAt + 1] += s1;
  out[outAt + 2] += s2;
  out[outAt + 3] += s3;
  out[outAt + outWidth] += t0;
  out[outAt + outWidth + 1] += t1;
  out[outAt + outWidth + 2] += t2;
  out[outAt + outWidth + 3] += t3;
}

export function paddedRows(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** Writes the symmetric `size` x `size` matrix whose lower triangle is that of `sums`, which is `width` wide. */
export function mirrorLowerTriangle(sums: Float64Array, width: number, matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) matrix[i * size + j] = matrix[j * size + i] = sums[i * width + j];
  }
}
