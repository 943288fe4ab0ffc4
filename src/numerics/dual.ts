import { digamma, logGamma } from './special.js';

export type Operand = Dual | number;

/** A number with its exact partial derivatives (forward-mode differentiation). Missing partials are 0. */
export class Dual {
  constructor(
    readonly value: number,
    readonly partials: readonly number[] = [],
  ) {}

  /** Independent variables: the i-th has partial 1 in place i. */
  static variables(values: ArrayLike<number>): Dual[] {
    const variables: Dual[] = [];
    for (let i = 0; i < values.length; i++) {
      const partials: number[] = [];
      for (let j = 0; j <= i; j++) partials.push(j === i ? 1 : 0);
      variables.push(new Dual(values[i], partials));
    }
    return variables;
  }

  private through(value: number, slope: number): Dual {
    const partials: number[] = [];
    for (let i = 0; i < this.partials.length; i++) partials.push(slope * this.partials[i]);
    return new Dual(value, partials);
  }

  private joined(other: Dual, value: number, ownSlope: number, otherSlope: number): Dual {
    const own = this.partials;
    const theirs = other.partials;
    const partials: number[] = [];
    for (let i = 0; i < own.length || i < theirs.length; i++) {
      partials.push((i < own.length ? ownSlope * own[i] : 0) + (i < theirs.length ? otherSlope * theirs[i] : 0));
    }
    return new Dual(value, partials);
  }

  plus(other: Operand): Dual {
    if (typeof other === 'number') return new Dual(this.value + other, this.partials);
    return this.joined(other, this.value + other.value, 1, 1);
  }

  minus(other: Operand): Dual {
    return typeof other === 'number' ? this.plus(-other) : this.joined(other, this.value - other.value, 1, -1);
  }

  times(other: Operand): Dual {
    if (typeof other === 'number') return this.through(this.value * other, other);
    return this.joined(other, this.value * other.value, other.value, this.value);
  }

  over(other: Dual): Dual {
    const ratio = this.value / other.value;
    return this.joined(other, ratio, 1 / other.value, -ratio / other.value);
  }

  /** One less this. */
  complement(): Dual {
    return this.through(1 - this.value, -1);
  }

  power(exponent: number): Dual {
    return this.through(this.value ** exponent, exponent * this.value ** (exponent - 1));
  }

  /** The square of the positive part, as penalties use it. */
  excessSquared(): Dual {
    return this.value > 0 ? this.times(this) : new Dual(0);
  }

  exp(): Dual {
    const value = Math.exp(this.value);
    return this.through(value, value);
  }

  log(): Dual {
    return this.through(Math.log(this.value), 1 / this.value);
  }

  logGamma(): Dual {
    return this.through(logGamma(this.value), digamma(this.value));
  }
}

export function total(terms: Dual[]): Dual {
  return terms.reduce((sum, term) => sum.plus(term), new Dual(0));
}
