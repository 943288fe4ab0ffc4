/** The objective and its derivative along the search direction, at one step length. */
export interface Probe {
  step: number;
  value: number;
  slope: number;
}

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const MAX_PROBES = 25;

/**
 * A step that meets the strong Wolfe conditions (Nocedal and Wright, algorithms 3.5 and 3.6), or `maxStep` where the
 * objective still falls there. Failing both it gives the best decrease seen, or nothing. A value that is not finite
 * counts as too far. The probe returned is always the last one made.
 */
export function wolfeSearch(
  probe: (step: number) => Probe,
  origin: Probe,
  firstStep: number,
  maxStep: number,
): Probe | undefined {
  let best = origin;
  let barrier: Probe | undefined;
  let step = Math.min(firstStep, maxStep);
  for (let probes = 0; probes < MAX_PROBES; probes++) {
    const trial = probe(step);
    const fellEnough = trial.value <= origin.value + SUFFICIENT_DECREASE * step * origin.slope;
    if (fellEnough && trial.value < best.value && Number.isFinite(trial.slope)) {
      if (Math.abs(trial.slope) <= -CURVATURE * origin.slope) return trial;
      if (step === maxStep && trial.slope < 0) return trial;
      if (trial.slope * (step - best.step) > 0) barrier = best;
      best = trial;
    } else {
      barrier = trial;
    }
    step = barrier ? interpolate(best, barrier) : Math.min(4 * step, maxStep);
  }
  return best === origin ? undefined : probe(best.step);
}

/** The minimum of the cubic through two probes, kept away from both. */
function interpolate(from: Probe, to: Probe): number {
  const width = to.step - from.step;
  const mixed = from.slope + to.slope - (3 * (to.value - from.value)) / width;
  const root = Math.sign(width) * Math.sqrt(mixed * mixed - from.slope * to.slope);
  const fraction = 1 - (to.slope + root - mixed) / (to.slope - from.slope + 2 * root);
  return from.step + width * (Number.isFinite(fraction) ? Math.min(0.9, Math.max(0.1, fraction)) : 0.3);
}
