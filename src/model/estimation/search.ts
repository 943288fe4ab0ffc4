import { type BoundedProblem, type Minimum, minimize } from '../../numerics/lbfgsb/minimize.js';

/** Every survivor takes `iterations` more steps, then the best `keep` of them go on. */
export interface Heat {
  iterations: number;
  keep: number;
}

export interface SearchLimits {
  valueTolerance: number;
  maxIterations: number;
}

/**
 * Races the starts through the heats and takes those left to convergence. The likelihood has many optima, and a few
 * steps tell a hopeless start from a promising one. Gives what each start reached, in their order; one that was
 * dropped has the stop reason `iteration-cap`, and one that failed has `not-finite`.
 */
export function race(problem: BoundedProblem, starts: number[][], heats: Heat[], limits: SearchLimits): Minimum[] {
  const reached: Minimum[] = [];
  let running = starts.map((_, index) => index);
  for (const { iterations, keep } of [...heats, { iterations: limits.maxIterations, keep: 0 }]) {
    const maxIterations = Math.min(iterations, limits.maxIterations);
    for (const index of running) {
      const before = reached.at(index);
      if (before?.converged) continue;
      const stopping = { valueTolerance: limits.valueTolerance, gradientTolerance: 1e-7, maxIterations };
      const after = (reached[index] = minimize(problem, before?.x ?? starts[index], stopping));
      after.iterations += before?.iterations ?? 0;
      after.evaluations += before?.evaluations ?? 0;
    }
    running = running
      .filter((index) => reached[index].stop !== 'not-finite')
      .sort((a, b) => reached[a].value - reached[b].value)
      .slice(0, keep);
  }
  return reached;
}
