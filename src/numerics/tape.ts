import { digamma, logGamma, normalCdf } from './special.js';

// prettier-ignore
export const enum Operation {
  Constant, Add, Subtract, Multiply, Divide, Larger, Smaller, IsBelow,
  Sqrt, Exp, Expm1, Log, Log1p, Tanh, LogGamma, NormalCdf,
}

/** All that a node depends on, itself included, latest first. */
interface Ancestry {
  steps: number[];
  variables: number[];
}

/**
 * A formula as a list of operations, each on one or two earlier nodes. Running it notes every node's slopes by its
 * operands, and a sweep back applies the chain rule. Neither allocates. The first nodes are the variables.
 */
export class Tape {
  readonly values: Float64Array;
  private readonly operations: Uint8Array;
  /** Two a node, as are the slopes. */
  private readonly operands: Int32Array;
  private readonly slopes: Float64Array;
  private readonly adjoints: Float64Array;
  /** All nodes but the variables, latest first. */
  private readonly steps: number[] = [];
  private readonly ancestries: (Ancestry | undefined)[] = [];

  constructor(
    readonly length: number,
    private readonly variables: number,
  ) {
    this.values = new Float64Array(length);
    this.operations = new Uint8Array(length);
    this.operands = new Int32Array(2 * length);
    this.slopes = new Float64Array(2 * length);
    this.adjoints = new Float64Array(length);
    for (let node = length - 1; node >= variables; node--) this.steps.push(node);
  }

  define(node: number, operation: Operation, left: number, right: number): void {
    this.operations[node] = operation;
    this.operands[2 * node] = left;
    this.operands[2 * node + 1] = right;
  }

  run(point: ArrayLike<number>): void {
    const { values, operations, operands, slopes } = this;
    for (let i = 0; i < this.variables; i++) values[i] = point[i];
    for (let node = this.variables; node < this.length; node++) {
      const a = values[operands[2 * node]];
      const b = values[operands[2 * node + 1]];
      let value = values[node];
      let byA = 0;
      let byB = 0;
      switch (operations[node]) {
        case Operation.Constant:
          break;
        case Operation.Add:
          value = a + b;
          byA = 1;
          byB = 1;
          break;
        case Operation.Subtract:
          value = a - b;
          byA = 1;
          byB = -1;
          break;
        case Operation.Multiply:
          value = a * b;
          byA = b;
          byB = a;
          break;
        case Operation.Divide:
          value = a / b;
          byA = 1 / b;
          byB = -value / b;
          break;
        case Operation.Larger:
          value = Math.max(a, b);
          byB = Number(b > a);
          byA = 1 - byB;
          break;
        case Operation.Smaller:
          value = Math.min(a, b);
          byB = Number(b < a);
          byA = 1 - byB;
          break;
        case Operation.IsBelow:
          value = Number(a < b);
          break;
        case Operation.Sqrt:
          value = Math.sqrt(a);
          byA = 0.5 / value;
          break;
        case Operation.Exp:
          value = Math.exp(a);
          byA = value;
          break;
        case Operation.Expm1:
          value = Math.expm1(a);
          byA = value + 1;
          break;
        case Operation.Log:
          value = Math.log(a);
          byA = 1 / a;
          break;
        case Operation.Log1p:
          value = Math.log1p(a);
          byA = 1 / (1 + a);
          break;
        case Operation.Tanh:
          value = Math.tanh(a);
          byA = 1 - value * value;
          break;
        default:
          this.runSpecial(node);
          continue;
      }
      values[node] = value;
      slopes[2 * node] = byA;
      slopes[2 * node + 1] = byB;
    }
  }

  /** Apart, since V8 would box every value in a loop that may take one from these calls. */
  private runSpecial(node: number): void {
    const { values, slopes } = this;
    const a = values[this.operands[2 * node]];
    const isLogGamma = this.operations[node] === Operation.LogGamma;
    values[node] = isLogGamma ? logGamma(a) : normalCdf(a);
    slopes[2 * node] = isLogGamma ? digamma(a) : Math.exp(-0.5 * a * a) / Math.sqrt(2 * Math.PI);
  }

  /** Adds `weight` times a node to the sum that the next `sweep` differentiates. */
  seed(node: number, weight: number): void {
    this.adjoints[node] += weight;
  }

  /** Writes the gradient of what was seeded. */
  sweep(gradient: Float64Array): void {
    const { adjoints, variables } = this;
    this.passBack(this.steps);
    gradient.set(adjoints.subarray(0, variables));
    adjoints.fill(0, 0, variables);
  }

  /** Gives the variables that one node depends on, and writes its slopes by those alone. Nothing may have been seeded. */
  slopesOf(node: number, slopes: Float64Array): readonly number[] {
    const { adjoints } = this;
    const { steps, variables } = (this.ancestries[node] ??= this.ancestryOf(node));
    adjoints[node] = 1;
    this.passBack(steps);
    for (let at = 0; at < variables.length; at++) {
      slopes[variables[at]] = adjoints[variables[at]];
      adjoints[variables[at]] = 0;
    }
    return variables;
  }

  private passBack(steps: number[]): void {
    const { adjoints, operands, slopes } = this;
    for (let at = 0; at < steps.length; at++) {
      const node = steps[at];
      const adjoint = adjoints[node];
      if (adjoint === 0) continue;
      adjoints[operands[2 * node]] += adjoint * slopes[2 * node];
      adjoints[operands[2 * node + 1]] += adjoint * slopes[2 * node + 1];
      adjoints[node] = 0;
    }
  }

  private ancestryOf(last: number): Ancestry {
    const { operations, operands } = this;
    const isNeeded = new Uint8Array(last + 1).fill(1, last);
    const ancestry: Ancestry = { steps: [], variables: [] };
    for (let node = last; node >= 0; node--) {
      if (!isNeeded[node]) continue;
      (node < this.variables ? ancestry.variables : ancestry.steps).push(node);
      if (operations[node] !== Operation.Constant) isNeeded[operands[2 * node]] = isNeeded[operands[2 * node + 1]] = 1;
    }
    return ancestry;
  }
}
