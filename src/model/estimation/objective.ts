import type { CurvedProblem } from '../../numerics/lbfgsb/damped.js';
import type { Tape } from '../../numerics/tape.js';
import { KernelSeries, LAYOUT, type Precision } from '../kernel/kernel.js';
import type { Observations } from '../model.js';
import { type KernelTerms, kernelFormula } from './kernel-terms.js';
import type { SearchSpace } from './space.js';

const DIAGONAL_INFLATION = 1.1;
const RIDGE = 0.1;

/** The penalised negative log-likelihood over a search space, with its gradient and curvature, on the SIMD kernel. */
export class Objective implements CurvedProblem {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly strides: Float64Array;
  readonly rows: number;
  /** The unpenalised log-likelihood at the point last evaluated. */
  logLikelihood = NaN;
  private readonly series: KernelSeries;
  private readonly rates: Float64Array;
  private last!: { tape: Tape; results: KernelTerms };
  private inFloats?: Objective;

  constructor(
    readonly space: SearchSpace,
    readonly data: Observations,
    precision: Precision = 'double',
    private readonly formula = kernelFormula(space, data.returns),
  ) {
    const { kinds, specification } = space;
    const { varianceStart, transitions } = specification;
    const size = space.lower.length;
    this.lower = space.lower;
    this.upper = space.upper;
    this.strides = Float64Array.from(space.coordinates, ({ stride }) => stride);
    this.rows = data.returns.length;
    this.rates = new Float64Array(size);
    this.series = new KernelSeries({ kinds, varianceStart, size, isVarying: transitions === 'tvtp' }, data, precision);
  }

  /** The same in single precision: enough to find and rank optima, and over twice as fast. */
  get rough(): Objective {
    return (this.inFloats ??= new Objective(this.space, this.data, 'single', this.formula));
  }

  /** The objective alone, in a little over half the time. */
  valueAt(point: Float64Array): number {
    this.last = this.formula.at(point);
    const { values } = this.last.tape;
    const { nodes, slots, penalty } = this.last.results;
    const { parameters } = this.series.claim();
    for (let i = 0; i < nodes.length; i++) parameters[slots[i]] = values[nodes[i]];
    this.logLikelihood = this.series.kernel.evaluate();
    return values[penalty] - this.logLikelihood;
  }

  evaluate(point: Float64Array, gradient: Float64Array): number {
    const value = this.valueAt(point);
    this.differentiate(gradient);
    return value;
  }

  /** At the point last evaluated, and only once. */
  differentiate(gradient: Float64Array): void {
    const { kernel } = this.series;
    const { tape } = this.last;
    const { nodes, slots, penalty } = this.last.results;
    kernel.differentiate();
    for (let i = 0; i < nodes.length; i++) tape.seed(nodes[i], -kernel.slopeBy(slots[i]));
    tape.seed(penalty, 1);
    tape.sweep(gradient);
  }

  /** At the point last evaluated. */
  isUnderFloor(): boolean {
    return this.last.results.collapses.some((node) => this.last.tape.values[node] > 0);
  }

  /** For each regime, whether it has collapsed onto the floor. */
  collapses(point: ArrayLike<number>): boolean[] {
    if (!this.space.priors.floor) return this.space.kinds.map(() => false);
    const { tape, results } = this.formula.at(Float64Array.from(point));
    return results.collapses.map((node) => tape.values[node] > 0);
  }

  penaltyAt(point: Float64Array): number {
    const { tape, results } = this.formula.at(point);
    return tape.values[results.penalty];
  }

  /** Each row's term of the log-likelihood, as the plain filter's `logJointDensity`. */
  rowLikelihoods(point: Float64Array): Float64Array {
    this.valueAt(point);
    this.series.kernel.listRows(LAYOUT.EXCHANGE);
    return this.series.claim().column.slice();
  }

  /** Hands each regime's filtered probabilities to `use`, which must not keep them. */
  withFiltered<T>(point: ArrayLike<number>, use: (probabilities: Float64Array) => T): T[] {
    this.valueAt(Float64Array.from(point));
    return this.space.kinds.map((_, k) => {
      this.series.kernel.listFiltered(k, LAYOUT.EXCHANGE);
      return use(this.series.claim().column);
    });
  }

  /**
   * The outer product of the scores (Berndt, Hall, Hall and Hausman, 1974), taken over blocks of rows, which the
   * kernel's backward pass gives for nothing. The ridge keeps a step finite for a regime that the data never visits.
   */
  curvature(hessian: Float64Array): void {
    const { nodes, slots, stiffness } = this.last.results;
    const size = this.rates.length;
    for (let i = 0; i < nodes.length; i++) this.chainScores(nodes[i], slots[i]);
    this.series.kernel.multiplyScores(size, LAYOUT.EXCHANGE);
    hessian.set(this.series.claim().product);
    for (let i = 0, move = stiffness.length - size; i < size; i++, move++) {
      const fromPenalty = move < 0 ? 0 : this.last.tape.values[stiffness[move]];
      hessian[i * (size + 1)] = hessian[i * (size + 1)] * DIAGONAL_INFLATION + RIDGE + fromPenalty;
    }
  }

  private chainScores(node: number, slot: number): void {
    const { rates } = this;
    const variables = this.last.tape.slopesOf(node, rates);
    for (let at = 0; at < variables.length; at++) {
      const i = variables[at];
      if (rates[i] !== 0) this.series.kernel.chainScores(slot, i, rates[i]);
    }
  }
}
