// Parameters and gradients share one layout of doubles: a run of slots for each regime, then the chain's.
export const MU: i32 = 0;
export const PHI: i32 = 1;
export const FIRST_VARIANCE: i32 = 2;
export const BETA: i32 = 3;
export const OMEGA: i32 = 4;
export const VARIANCE_TERMS: i32 = 5;
export const DENSITY_TERMS: i32 = 8;
export const REGIME_SLOTS: i32 = 16;
export const MAX_REGIMES: i32 = 4;
export const LOGITS: i32 = MAX_REGIMES * REGIME_SLOTS;
export const SLOPES: i32 = LOGITS + MAX_REGIMES * MAX_REGIMES;
export const START: i32 = SLOPES + MAX_REGIMES * MAX_REGIMES;
export const SLOTS: i32 = START + MAX_REGIMES;

// Rows are taken a block at a time, so that every pass over a block finds it in the L1 cache.
// A plane holds one quantity for a block's rows; its padding keeps planes in different cache sets.
export const MAX_BLOCK: i32 = 128;
export const PLANE: usize = (MAX_BLOCK + 8) * 8;

// The planes that the forward pass keeps for each regime, as byte offsets.
export const VARIANCE: usize = 0;
export const INVERSE_DEVIATION: usize = PLANE;
/** The log density of the standardised residual. */
export const LOG_DENSITY: usize = 2 * PLANE;
/** The density of the return, times a factor common to the row's regimes. */
export const EMISSION: usize = 3 * PLANE;
/** Unnormalised filtered probabilities. Entry 0 is the row before the block. */
export const FORWARD: usize = 4 * PLANE;
export const REGIME_PLANES: usize = 5 * PLANE;

/** The parameter in slot `index`, in both lanes. */
export function slot(parameters: usize, index: i32): v128 {
  return v128.load_splat<f64>(parameters + 8 * index);
}

/** Sets a gradient slot to the sum of both lanes. */
export function setSlot(gradient: usize, index: i32, lanes: v128): void {
  store<f64>(gradient + 8 * index, f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
}
