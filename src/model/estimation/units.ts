import { variance } from '../../numerics/moments.js';
import type { Model, Observations } from '../model.js';

/** Fits are made on returns of unit variance, so that one box and one set of starts serve any instrument. */
export function unitOf(returns: Float64Array): number {
  return Math.sqrt(variance(returns, 0));
}

export function inUnits(data: Observations, unit: number): Observations {
  return {
    returns: data.returns.map((value) => value / unit),
    driver: data.driver,
    realized: data.realized?.map((value) => value / unit ** 2),
  };
}

/** The same model for returns `unit` times as large. Each scored row's log density falls by `log(unit)`. */
export function rescaled(model: Model, unit: number): Model {
  const regimes = model.regimes.map((regime) => ({
    ...regime,
    ...(regime.mu !== undefined && { mu: regime.mu * unit }),
    omega: regime.omega * unit ** 2,
  }));
  return { ...model, regimes };
}
