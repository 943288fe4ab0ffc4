// Where a problem of `size` variables lies in memory. The caller fills the first seven vectors and `hessian`.
export let size = 0;
export let lower: usize = 0;
export let upper: usize = 0;
/** The point, and the model's gradient there. Both move with the step. */
export let point: usize = 0;
export let gradient: usize = 0;
/** Each variable's typical curvature. */
export let scales: usize = 0;
export let direction: usize = 0;
export let change: usize = 0;
export let product: usize = 0;
/** The numbers of the variables that are off their bounds, as integers. */
export let free: usize = 0;
export let hessian: usize = 0;
/** A matrix with one more column. */
export let factor: usize = 0;

/** False if memory ran out. */
export function prepare(variables: i32): bool {
  size = variables;
  const bytes = 8 * size;
  lower = (__heap_base + 15) & ~15;
  upper = lower + bytes;
  point = upper + bytes;
  gradient = point + bytes;
  scales = gradient + bytes;
  direction = scales + bytes;
  change = direction + bytes;
  product = change + bytes;
  free = product + bytes;
  hessian = free + bytes;
  factor = hessian + size * bytes;
  const pages = <i32>((factor + (size + 1) * bytes) >> 16) + 1;
  return pages <= memory.size() || memory.grow(pages - memory.size()) >= 0;
}
