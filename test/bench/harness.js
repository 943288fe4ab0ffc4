// What the benchmarks share: their flags, a scratch folder, and timed runs of the real command.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const text = { type: 'string' };
export const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { prices: text, vix: text, yield10y: text, from: text, to: text, preset: text, commit: text },
});

export const prices = flags.prices ?? inProject('data/eurusd');
export const hasPrices = existsSync(prices);

/** Without real prices the studies run on the simulated market. */
export const dataFlags = Object.entries({
  ...flags,
  preset: undefined,
  commit: undefined,
  prices: hasPrices ? prices : undefined,
}).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, value]));

export const scratch = mkdtempSync(join(tmpdir(), 'volregime-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())));`;

/** Runs the command with --json, and measures the whole process. `prefix` goes before Node on the command line. */
export function timed(args, prefix = [], checkout = inProject('')) {
  const [program, ...words] = [
    ...prefix,
    process.execPath,
    '--import',
    REPORT_USAGE,
    join(checkout, 'bin/volregime.js'),
    ...args,
    '--json',
  ];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: 'utf8', maxBuffer: 1 << 28 });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/^usage (.*)/m.exec(stderr)[1]);
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, ...JSON.parse(stdout) };
}

/** With a core to spare, a process's compiler and garbage collector run there for free. This prefix takes that away. */
export const pinnedTo = (core) => ['taskset', '-c', String(core)];
export const canPin = spawnSync('taskset', ['-c', '0,1', 'true']).status === 0;

let folders = 0;
export const freshFolder = () => join(scratch, `run-${folders++}`);

export const study = (args, out = freshFolder(), prefix = []) => timed(['run', ...args, '--out', out], prefix);

export function configFlags(settings) {
  const path = `${freshFolder()}.json`;
  writeFileSync(path, JSON.stringify(settings));
  return ['--config', path];
}

export const readFits = (folder) => JSON.parse(readFileSync(join(folder, 'fits.json'), 'utf8'));

/** Writes every `step` minutes' price, stamped at its bar's start. */
export function writeThinned({ time, close }, step, path) {
  const span = step * 60_000;
  const lines = ['time,close'];
  time.forEach((end, i) => {
    const bar = Math.ceil(end / span);
    if (bar !== Math.ceil(time[i + 1] / span)) lines.push(`${(bar - 1) * span},${close[i]}`);
  });
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Prints a Markdown table. */
export function table(headings, rows) {
  console.log(`\n${[headings, headings.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`);
}
