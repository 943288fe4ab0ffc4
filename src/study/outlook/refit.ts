import { HOUR, TIMEFRAMES } from '../../market/time.js';
import type { Config } from '../config.js';
import { refuseHopelessFolds } from '../data-checks.js';
import { Coordinator } from '../engine/coordinator.js';
import type { FoldRequest } from '../fold-engine.js';
import type { Fold } from '../folds.js';
import { foldRequest, planModels, selectedFit } from '../graph.js';
import type { Market } from '../market.js';
import { openPool } from '../run.js';

/** Fits the six models to the window that ends at `now`. Nothing is stored. */
export async function refit(
  market: Market,
  now: number,
  config: Config,
): Promise<{ request: FoldRequest; converged: boolean }> {
  const start = new Date(now);
  start.setUTCFullYear(start.getUTCFullYear() - config.trainYears);
  const fold: Fold = { label: 'refit', trainStart: start.getTime(), testStart: now, testEnd: now + HOUR };
  refuseHopelessFolds(market, [fold]);
  const [models] = planModels([fold], config, () => '');
  const pool = openPool(config, () => undefined);
  try {
    await new Coordinator({ pool, origin: performance.now() }).run('Fitting', models.jobs, market);
  } finally {
    await pool.close();
  }
  return {
    request: foldRequest(models, config),
    converged: TIMEFRAMES.every((timeframe) => selectedFit(models, timeframe, config).converged),
  };
}
