const CAPACITY = 1024;

/** The non-zero partial derivatives of the kernel's parameters (slots) by the search's coordinates. */
export class SparseJacobian {
  private readonly slots = new Int32Array(CAPACITY);
  private readonly coordinates = new Int32Array(CAPACITY);
  private readonly values = new Float64Array(CAPACITY);
  private count = 0;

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

  /** The chain rule: adds `factor` times the gradient by slot at `offset` to a gradient by coordinate. */
  addProduct(bySlot: Float64Array, offset: number, factor: number, byCoordinate: Float64Array): void {
    const { slots, coordinates, values, count } = this;
    for (let i = 0; i < count; i++) byCoordinate[coordinates[i]] += factor * values[i] * bySlot[offset + slots[i]];
  }
}
