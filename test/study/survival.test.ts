import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../src/numerics/random.js';
import { cli, cliJson, projectRoot, scratchFolder, startCli } from '../support/cli.js';
import { computedJobs, lastLog, resultHashes, runStudy, simulatedRows, writePrices } from '../support/study.js';

const scratch = scratchFolder();
const prices = writePrices(join(scratch, 'prices.csv'), simulatedRows());
const STUDY = ['--prices', prices, '--train-years', '1', '--from', '2024-Q3'];
const whole = join(scratch, 'whole');
let expected;

const logLines = (out) =>
  existsSync(join(out, 'run.log')) ? readFileSync(join(out, 'run.log'), 'utf8').split('\n').length - 1 : 0;

/** Starts a command and returns once it has added `lines` to the log, or has ended. */
async function startUntil(args, out, lines) {
  const target = logLines(out) + lines;
  const started = startCli(args);
  while (logLines(out) < target && started.child.exitCode === null) await sleep(2);
  return started;
}

const status = (out) => cliJson('status', out);

beforeAll(async () => {
  await runStudy(whole, ...STUDY, '--workers', '2');
  expected = resultHashes(whole);
});

describe('the same answer', () => {
  it.each(['1', '7'])('on %s workers', async (workers) => {
    const out = join(scratch, `workers-${workers}`);
    await runStudy(out, ...STUDY, '--workers', workers);
    expect(resultHashes(out)).toEqual(expected);
  });

  it('after being killed at many points, losing only the jobs in flight', async () => {
    const out = join(scratch, 'killed');
    const random = new Random('kills');
    const finished = new Set();
    for (let kill = 0; kill < 14; kill++) {
      const command = kill % 2 ? ['resume', out] : ['run', ...STUDY, '--out', out];
      const workers = ['1', '2', '3'][kill % 3];
      const lines = kill < 2 ? 1 + 3 * kill : finished.size + Math.floor(random.uniform(5, 40));
      const { child, done } = await startUntil([...command, '--workers', workers], out, lines);
      child.kill('SIGKILL');
      await done;
      for (const job of computedJobs(out)) {
        expect(finished.has(job), `${job} was computed twice`).toBe(false);
        finished.add(job);
      }
    }
    expect(finished.size).toBeGreaterThan(40);
    expect((await cli(['resume', out])).code).toBe(0);
    expect(resultHashes(out)).toEqual(expected);
  });
});

describe('an interrupted run', () => {
  it.each(['SIGINT', 'SIGTERM'])('stops on %s, says how to go on, and goes on without its input', async (signal) => {
    const out = join(scratch, `it's ${signal}`);
    const copy = join(scratch, `${signal}.csv`);
    writeFileSync(copy, readFileSync(prices));
    const { child, done } = await startUntil(['run', ...STUDY.with(1, copy), '--out', out], out, 30);
    child.kill(signal);
    const { code, stderr } = await done;
    expect(code).toBe(130);
    const stopped = await status(out);
    expect(stopped).toMatchObject({ state: 'interrupted', running: [] });
    expect(Math.min(stopped.done, stopped.left)).toBeGreaterThan(0);

    rmSync(copy);
    const resumed = spawnSync('sh', ['-c', stderr.trim().split('\n').at(-1)], { encoding: 'utf8' });
    expect(resumed.status, resumed.stderr).toBe(0);
    expect(resultHashes(out)).toEqual(expected);
    expect(await status(out)).toMatchObject({ state: 'finished', left: 0 });
  });

  it('shows as running and refuses a second process while it lives, and holds nobody up once dead', async () => {
    const out = join(scratch, 'busy');
    const { child, done } = await startUntil(['run', ...STUDY, '--out', out, '--workers', '2'], out, 30);
    try {
      for (let isMidJob = false; !isMidJob; isMidJob = lastLog(out).at(-1).msg === 'started') {
        child.kill('SIGCONT');
        await sleep(5);
        child.kill('SIGSTOP');
        await sleep(50);
      }
      const live = await status(out);
      expect(live).toMatchObject({ state: 'running', pid: child.pid, stage: 'Fitting' });
      expect(live.running.length).toBeGreaterThan(0);
      expect(await cli(['resume', out])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(`process ${child.pid}`),
      });
    } finally {
      child.kill('SIGKILL');
    }
    await done;
    expect((await status(out)).state).toBe('interrupted');
    expect((await cli(['resume', out])).code).toBe(0);
  });
});

describe('faults', () => {
  it('finds a truncated and an altered checkpoint, and computes just those again', async () => {
    const named = (prefix) =>
      join(
        whole,
        'checkpoints',
        readdirSync(join(whole, 'checkpoints')).find((name) => name.startsWith(prefix)),
      );
    truncateSync(named('2024-Q3_1h_tvtp_fit'), 200);
    const bytes = readFileSync(named('2024-Q4_ensemble'));
    bytes[bytes.length - 9] ^= 1;
    writeFileSync(named('2024-Q4_ensemble'), bytes);
    const { stderr } = await runStudy(whole, ...STUDY);
    expect(stderr.match(/is damaged/g)).toHaveLength(2);
    expect(computedJobs(whole).sort()).toEqual(['2024-Q3 1h tvtp fit', '2024-Q4 ensemble']);
    expect(resultHashes(whole)).toEqual(expected);
  });

  it('keeps the finished results whole when the disk fills, and stays resumable', async () => {
    // A limit on file size fails a write just as a full disk does, and binds root too.
    const args = [
      process.execPath,
      join(projectRoot, 'bin/volregime.js'),
      'run',
      ...STUDY,
      '--to',
      '2024-Q3',
      '--out',
      whole,
    ];
    const full = spawnSync('bash', ['-c', 'trap "" XFSZ; ulimit -f 900; exec "$@"', 'bash', ...args], {
      encoding: 'utf8',
    });
    expect(full.status).toBe(1);
    expect(full.stderr.trim().split('\n').at(-1)).toMatch(
      /^volregime: Cannot write .*larger than the system allows.*kept/,
    );
    expect(resultHashes(whole)).toEqual(expected);
    expect((await status(whole)).state).toBe('failed');

    expect((await cli(['resume', whole])).code).toBe(0);
    expect(computedJobs(whole)).toEqual([]);
    expect(resultHashes(whole)).not.toEqual(expected);
  });

  it('finishes moving in results that were committed when the process died', async () => {
    await runStudy(whole, ...STUDY);
    mkdirSync(join(whole, '.committed'));
    renameSync(join(whole, 'fits.json'), join(whole, '.committed', 'fits.json'));
    writeFileSync(join(whole, 'fits.json'), '["the run before"]');
    await status(whole);
    expect(resultHashes(whole)).toEqual(expected);
  });

  it('leaves a folder as it was when the request is refused', async () => {
    const request = readFileSync(join(whole, 'run.json'), 'utf8');
    expect((await cli(['run', ...STUDY.with(3, '9'), '--out', whole])).code).toBe(2);
    expect(readFileSync(join(whole, 'run.json'), 'utf8')).toBe(request);
    expect(lastLog(whole).some(({ stage }) => stage === 'Fitting')).toBe(false);
    expect((await status(whole)).state).toBe('finished');
  });

  it("does not write among someone else's files, or below a file", async () => {
    const before = readdirSync(scratch);
    expect(await cli(['run', ...STUDY, '--out', scratch])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("not a run's"),
    });
    expect(await cli(['run', ...STUDY, '--out', join(prices, 'out')])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('a file stands'),
    });
    expect(readdirSync(scratch)).toEqual(before);
  });
});
