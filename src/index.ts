import { join } from 'node:path';
import { type FitOptions, type FitResult, fitSeries } from './model/toolkit/fit.js';
import type { FitRecord } from './study/collect.js';
import type { ConfigOverrides } from './study/config.js';
import type { RunOptions } from './study/run.js';
import type { Scorecard } from './validation/scorecard.js';

export { InputError, RunError } from './errors.js';
export type { Model } from './model/model.js';
export { type FilterOptions, type FilterResult, filter } from './model/toolkit/filter.js';
export { type ForecastOptions, type ForecastStep, forecast } from './model/toolkit/forecast.js';
export { type SimulateOptions, type Simulation, simulate } from './model/toolkit/simulate.js';
export type { ConfigOverrides as StudyConfig, FitOptions, FitResult };

/** Fits one model to a series by maximum likelihood, from several starts. */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): FitResult {
  return fitSeries(returns, options);
}

export type StudyOptions = Pick<RunOptions, 'signal' | 'onProgress'>;

export interface StudyResult {
  folder: string;
  /** The path of report.html. */
  report: string;
  fits: FitRecord[];
  scorecard: Scorecard;
  warnings: string[];
}

/** The whole study, as `volregime run` does it. `config` has the keys of a config file. */
export async function runStudy(
  config: ConfigOverrides = {},
  { signal, onProgress }: StudyOptions = {},
): Promise<StudyResult> {
  const [{ resolveConfig, runFolderOf }, { runInFolder }] = await Promise.all([
    import('./study/config-file.js'),
    import('./study/run.js'),
  ]);
  const resolved = resolveConfig(config);
  const folder = runFolderOf(resolved);
  const loadRenderer: RunOptions['loadRenderer'] = async () => (await import('./report/html/render.js')).renderReport;
  const { fits, scorecard, manifest } = (await runInFolder(folder, resolved, { signal, onProgress, loadRenderer })).run;
  return { folder, report: join(folder, 'report.html'), fits, scorecard, warnings: manifest.warnings };
}
