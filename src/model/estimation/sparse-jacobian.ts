import { addRowProducts, mirrorLowerTriangle, paddedRows } from '../../numerics/products.js';

const CAPACITY = 1024;

/** The non-zero partial derivatives of the kernel's parameters (slots) by the search's coordinates. */
export class SparseJacobian {
  private readonly slots = new Int32Array(CAPACITY);
  private readonly coordinates = new Int32Array(CAPACITY);
  private readonly values = new Float64Array(CAPACITY);
  private count = 0;
  private scores?: Float64Array;
  private sums?: Float64Array;

  clear(): void {
    this.count = 0;
  }

  addRow(slot: number, partials: readonly number[], firstCoordinate: number): void {
    for (let i = 0; i < partials.length; i++) {
      if (partials[i] === 0) continue;
      this.slots[this.count] = slot;
      this.coordinates[this.count] = firstCoordinate + i;
      this.values[this.count++] = partials[i];
    }
  }

  /** The chain rule: takes a gradient by slot from a gradient by coordinate. */
  subtractProduct(bySlot: Float64Array, byCoordinate: Float64Array): void {
    const { slots, coordinates, values, count } = this;
    for (let i = 0; i < count; i++) byCoordinate[coordinates[i]] -= values[i] * bySlot[slots[i]];
  }

  /** Writes the `size` x `size` sum of outer products, by coordinate, of gradients by slot that lie `stride` apart. */
  outerProduct(bySlot: Float64Array, stride: number, size: number, product: Float64Array): void {
    const blocks = bySlot.length / stride;
    const padded = paddedRows(size);
    this.scores ??= new Float64Array(padded * blocks);
    this.sums ??= new Float64Array(padded * padded);
    this.transform(bySlot, stride, this.scores.fill(0));
    addRowProducts(this.scores, padded, this.scores, padded, blocks, this.sums.fill(0));
    mirrorLowerTriangle(this.sums, padded, product, size);
  }

  private transform(bySlot: Float64Array, stride: number, byCoordinate: Float64Array): void {
    const blocks = bySlot.length / stride;
    for (let i = 0; i < this.count; i++) {
      const value = this.values[i];
      let to = this.coordinates[i] * blocks;
      for (let from = this.slots[i]; from < bySlot.length; from += stride) byCoordinate[to++] += value * bySlot[from];
    }
  }
}
