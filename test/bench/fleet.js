// SIMULATED: one measured study's jobs, replayed for a large book through the real scheduler and a worker's intake.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import PQueue from 'p-queue';
import { BATCH_JOBS } from '../../dist/src/batch/kinds.js';
import { Intake } from '../../dist/src/batch/queue/intake.js';
import { bookOf } from '../../dist/src/batch/summary.js';
import { rankOfStage } from '../../dist/src/engine/coordinator.js';
import { Pool } from '../../dist/src/engine/pool.js';
import { schedule } from '../../dist/src/engine/scheduler.js';
import { renderBook } from '../../dist/src/report/html/batch/render.js';
import { renderReport } from '../../dist/src/report/html/render.js';
import { resolveConfig } from '../../dist/src/study/config/resolve.js';
import { runInFolder } from '../../dist/src/study/run.js';
import { flags, freshFolder, hasPrices, prices, table } from './harness.js';

const [INSTRUMENTS, MACHINES] = [1000, 100];
const THREADS = [2, 8, 32];

/** Runs one instrument as a worker would. Each stage gets `before`, the main thread's own time ahead of it. */
async function measure() {
  const folder = freshFolder();
  const config = resolveConfig({ ...flags, commit: undefined, prices: hasPrices ? [prices] : [] });
  const pool = new Pool({ workers: 2 });
  const job = { name: 'digest', kind: BATCH_JOBS.digest, needs: [], cost: 1, input: () => folder };
  let measured;
  const afterwards = async ({ coordinator }) => {
    await coordinator.run('Forecasting', [job]);
    measured = coordinator.stages;
  };
  const options = { pool, afterwards, loadRenderer: async () => renderReport };
  const { run } = await runInFolder(folder, config, options).finally(() => pool.close());
  const stages = measured.map((stage, i) => ({ ...stage, before: stage.start - (measured[i - 1]?.end ?? 0) }));
  const files = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)).size);
  const read = run.manifest.inputs.map(({ bytes }) => bytes);
  return { stages, digest: job.output, files, read };
}

/** The seconds that one machine takes over `count` instruments. While its main thread works, no job is handed out. */
async function replayMachine(stages, count, threads) {
  const timers = [];
  let [now, mainFreeAt, taken] = [0, 0, 0];
  const until = (time) => new Promise((wake) => timers.push({ time, wake }));
  const queue = new PQueue({ concurrency: threads });
  const intake = new Intake(threads, () => 1000 * now);

  async function instrument(rank) {
    intake.enter(rank);
    for (const { name, jobs, spans, before } of stages) {
      mainFreeAt = Math.max(now, mainFreeAt) + before;
      await until(mainFreeAt);
      let done = 0;
      await schedule(jobs, { queue, rank: rankOfStage(jobs, rank) }, async (job) => {
        await until(now + spans.get(job).end - spans.get(job).start);
        while (now < mainFreeAt) await until(mainFreeAt);
        intake.hear(rank, { stage: name, done: ++done, total: jobs.length });
      });
    }
    intake.leave(rank);
  }

  for (;;) {
    while (taken < count && intake.hasRoom()) void instrument(++taken);
    await nextTurn();
    const next = timers.sort((a, b) => a.time - b.time).shift();
    if (!next) return now;
    now = next.time;
    next.wake();
    await nextTurn();
  }
}

function secondsForPage(digest) {
  const instruments = Array.from({ length: INSTRUMENTS }, (_, i) => ({ name: `instrument-${i}` }));
  const began = performance.now();
  const page = renderBook(bookOf({ instruments }, () => ({ status: 'done', digest })));
  return [(performance.now() - began) / 1000, page.length / 1e6];
}

export async function run() {
  const { stages, digest, files, read } = await measure();
  const total = (values) => values.reduce((a, b) => a + b, 0);
  const work = total(stages.flatMap(({ spans }) => [...spans.values()].map(({ start, end }) => end - start)));
  const serial = total(stages.map(({ before }) => before));
  // Prices are read twice: once for their hash, and once to be parsed.
  const [megabytesRead, megabytesWritten] = [(2 * total(read)) / 1e6, total(files) / 1e6];
  console.log(
    `\nMeasured for one instrument: ${work.toFixed(1)} s of jobs and ${serial.toFixed(1)} s on the main thread; ` +
      `${megabytesRead.toFixed(0)} MB read, and ${megabytesWritten.toFixed(0)} MB written in ${files.length} files.`,
  );
  const rows = [];
  for (const threads of THREADS) {
    // The instruments are alike, so every machine takes an equal share.
    const seconds = await replayMachine(stages, INSTRUMENTS / MACHINES, threads);
    const perSecond = (amount) => ((INSTRUMENTS * amount) / seconds).toFixed(0);
    rows.push([
      threads,
      `${seconds.toFixed(0)} s`,
      `${((100 * INSTRUMENTS * work) / (MACHINES * threads * seconds)).toFixed(0)}%`,
      `${perSecond(megabytesRead)} MB/s`,
      `${perSecond(megabytesWritten)} MB/s in ${perSecond(files.length)} files/s`,
    ]);
  }
  console.log(
    `\nSIMULATED: ${INSTRUMENTS} such instruments on ${MACHINES} machines, with a file system that keeps up.`,
  );
  table(['Threads a machine', 'Time', 'Threads busy', 'Read', 'Written'], rows);
  const [seconds, megabytes] = secondsForPage(digest);
  console.log(
    `\nMeasured: their summary and page take ${seconds.toFixed(1)} s more, and the page has ${megabytes.toFixed(1)} MB.`,
  );
}
