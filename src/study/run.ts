import type { Logger } from 'pino';
import { InputError, messageOf } from '../errors.js';
import { describeChanges } from './changes.js';
import type { Config } from './config.js';
import { Coordinator, type Progress } from './engine/coordinator.js';
import { usableCpus } from './engine/cpus.js';
import { Pool } from './engine/pool.js';
import { type Workload, measureWorkload, timelineOf } from './engine/workload.js';
import { loadInputs } from './inputs.js';
import { Checkpoints } from './store/checkpoints.js';
import { type ClaimedFolder, claimFolder, finishPublishing, publish, writeRequest } from './store/folder.js';
import { openLog } from './store/log.js';
import { pack } from './store/packing.js';
import { STATE_FILE, type StoredRun } from './stored-run.js';
import type { Study } from './study.js';

export interface RunOptions {
  /** Makes report.html. It is loaded while the workers are busy. */
  loadRenderer(): Promise<(run: StoredRun) => string>;
  /** Goes on with the prices that the folder has already read, whatever has become of their files. */
  resume?: boolean;
  /** When the run began, on `performance.now()`'s clock; by default, now. */
  origin?: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onWarning?(message: string): void;
  onNotice?(message: string): void;
}

export interface RunOutcome {
  run: StoredRun;
  workload: Workload;
}

export function openPool({ workers, jobTimeoutSeconds }: Config, onFault: (job: string, cause: string) => void): Pool {
  return new Pool({ workers: workers === 'auto' ? usableCpus() : workers, timeoutSeconds: jobTimeoutSeconds, onFault });
}

/** Runs a study in its folder, reusing whatever is finished there. */
export async function runInFolder(folder: string, config: Config, options: RunOptions): Promise<RunOutcome> {
  const origin = options.origin ?? performance.now();
  const claim = await claimFolder(folder);
  try {
    finishPublishing(folder);
    const { previous } = claim;
    const sameRange = previous?.config.from === config.from;
    if (!options.resume) writeRequest(folder, { config, searchFrom: sameRange ? previous?.searchFrom : undefined });
    const { log, close } = openLog(folder);
    try {
      return await runLogged(folder, config, { ...options, origin }, claim, log);
    } catch (error) {
      if (options.signal?.aborted) log.warn('interrupted');
      else if (error instanceof InputError) log.error({ cause: error.message }, 'refused');
      else log.error({ cause: messageOf(error) }, 'failed');
      throw options.signal?.aborted ? options.signal.reason : error;
    } finally {
      close();
    }
  } finally {
    claim.release();
  }
}

async function runLogged(
  folder: string,
  config: Config,
  options: RunOptions & { origin: number },
  claim: ClaimedFolder,
  log: Logger,
): Promise<RunOutcome> {
  const { signal } = options;
  const warn = (message: string): void => {
    log.warn({ message }, 'warning');
    options.onWarning?.(message);
  };
  log.info({ pid: process.pid }, 'run');
  const pool = openPool(config, (job, cause) => log.warn({ job, cause }, 'fault'));
  const stop = (): void => void pool.close();
  signal?.addEventListener('abort', stop);
  try {
    const checkpoints = new Checkpoints(folder, (file) =>
      warn(`The checkpoint ${file} is damaged, so it is computed again.`),
    );
    const coordinator = new Coordinator({ ...options, pool, checkpoints, log });
    const study = await openStudy(folder, config, options, claim, coordinator, checkpoints);
    study.warnings.forEach(warn);

    const { computeStudy } = await import('./study.js');
    const [computed, { hourlyArrow }, render] = await Promise.all([
      computeStudy(study, coordinator),
      import('./hourly-table.js'),
      options.loadRenderer(),
    ]);
    stop();
    computed.manifest.warnings.slice(study.warnings.length).forEach(warn);
    const run = { ...computed, timeline: timelineOf(coordinator.stages, pool.workers, coordinator.seconds()) };
    const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
    publish(folder, {
      'fits.json': json(run.fits),
      'hourly.arrow': hourlyArrow(run.evidence),
      'scorecard.json': json(run.scorecard),
      'report.html': render(run),
      'manifest.json': json(run.manifest),
      [STATE_FILE]: pack(run),
    });
    const workload = await measureWorkload(coordinator.stages, pool.workers, coordinator.seconds());
    log.info({ ...workload, unconverged: run.fits.filter((fit) => !fit.converged).length }, 'finished');
    return { run, workload };
  } finally {
    signal?.removeEventListener('abort', stop);
    await pool.close();
  }
}

/** Reads and checks the inputs. If they are refused, the folder is left as it was found. */
async function openStudy(
  folder: string,
  config: Config,
  options: RunOptions,
  claim: ClaimedFolder,
  coordinator: Coordinator,
  checkpoints: Checkpoints,
): Promise<Study> {
  const { previous } = claim;
  try {
    // The rest of the study's code is loaded while the workers read.
    const [loaded, { prepareStudy }] = await Promise.all([
      loadInputs(config, coordinator, checkpoints, options.resume ? previous?.inputs : undefined),
      import('./study.js'),
    ]);
    const study = prepareStudy(config, loaded, previous);
    writeRequest(folder, { config, inputs: study.inputs, searchFrom: study.searchFrom });
    const changes = previous && describeChanges(previous, study);
    if (changes) options.onNotice?.(changes);
    return study;
  } catch (error) {
    if (error instanceof InputError) claim.restore();
    throw error;
  }
}
