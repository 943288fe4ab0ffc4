/** The three named volatility levels. A model with more or fewer regimes is mapped onto them. */
export const LEVELS = ['calm', 'turbulent', 'crisis'] as const;
export type Level = (typeof LEVELS)[number];

/** The level of each regime, for regimes in ascending order of variance: the ends are Calm and Crisis. */
export function levelsOfRegimes(regimes: number): number[] {
  return Array.from({ length: regimes }, (_, k) => (k === 0 ? 0 : k === regimes - 1 ? 2 : 1));
}
