import { join } from 'node:path';
import type { BatchOptions, Runner } from '../batch/batch.js';
import type { RunnerOptions } from '../batch/instrument.js';
import type { QueueAddress } from '../batch/queue/address.js';
import type { Book } from '../batch/summary.js';
import type { PoolOptions } from '../engine/pool.js';
import { RunError } from '../errors.js';
import { type BookEntry, formatBook, formatOutcome, groupedWarnings } from '../report/batch-text.js';
import { renderBook } from '../report/html/batch/render.js';
import { counted, quotedList } from '../text/wording.js';
import { commandLine, nearby } from './command-line.js';
import { interruptibly } from './interrupt.js';
import { notify, print, printJson, warn } from './output.js';
import { ProgressDisplay } from './progress.js';
import { loadRenderer } from './run-study.js';

interface Place {
  workers: PoolOptions['workers'];
  /** With one, its workers do the work. */
  queue?: QueueAddress;
}

/** The queue's code, and its libraries, are loaded only for a queue. */
async function runnerAt({ workers, queue }: Place, options: RunnerOptions): Promise<Runner> {
  if (!queue) return (await import('../batch/local.js')).onThisMachine(workers, options);
  const [{ connect }, { throughQueue }] = await Promise.all([
    import('../batch/queue/connection.js'),
    import('../batch/queue/submit.js'),
  ]);
  return throughQueue(await connect(queue), options);
}

/** Gives the exit code 1 if any instrument has failed. */
export function reportFailures(entries: BookEntry[]): void {
  const failed = entries.filter(({ status }) => status === 'failed').map(({ name }) => name);
  if (failed.length > 0)
    throw new RunError(`${failed.length} of ${counted(entries.length, 'instrument')} failed: ${quotedList(failed)}.`);
}

/** What `batch` and `resume` share: where the work is done, progress, interruption and the summary. */
export async function runBatchAndSummarise(
  folder: string,
  flags: Place & { json?: boolean },
  work: (options: BatchOptions) => Promise<Book>,
): Promise<void> {
  const progress = new ProgressDisplay(flags.queue ? 'instruments' : 'jobs');
  const say = progress.above(notify);
  const resume = commandLine('resume', nearby(folder), ...(flags.queue ? ['--queue', flags.queue.shown] : []));
  const { summary } = await interruptibly(
    `Interrupted. Finished work is kept; to go on, run:\n  ${resume}`,
    async (signal) =>
      work({
        runner: await runnerAt(flags, {
          loadRenderer,
          signal,
          onProgress: (update) => progress.update(update),
          onNotice: say,
        }),
        render: renderBook,
        onEnd: (name, outcome, ended, total) => say(`[${ended}/${total}] ${formatOutcome(name, outcome)}`),
      }),
  ).finally(() => progress.clear());

  groupedWarnings(summary).forEach(warn);
  const report = join(folder, 'report.html');
  if (flags.json) printJson({ folder, report, ...summary });
  else print(`${formatBook(summary.instruments)}\n\nReport: ${nearby(report)}`);
  reportFailures(summary.instruments);
}
