// One worker process against two, and how long a killed one's instrument waits. It starts its own redis-server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasRedis, startRedis } from '../support/redis.js';
import { BOOK_FLAGS, writeBook } from './book.js';
import { canPin, freshFolder, inProject, median, pinnedTo, scratch, table } from './harness.js';

const ROUNDS = 3;
const INSTRUMENTS = 4;
const running = new Set();

function start(args, prefix = []) {
  const [program, ...words] = [...prefix, process.execPath, inProject('bin/volregime.js'), ...args];
  const child = spawn(program, words, { stdio: ['ignore', 'ignore', 'pipe'] });
  let said = '';
  child.stderr.on('data', (chunk) => (said += chunk));
  const exited = once(child, 'close');
  const command = {
    async says(text) {
      for (; !said.includes(text); await sleep(20)) if (child.exitCode !== null) throw new Error(said);
    },
    async succeeds() {
      if ((await exited)[0] !== 0) throw new Error(said);
    },
    kill: () => (child.kill('SIGKILL'), exited),
  };
  running.add(command);
  return command;
}

async function killAll() {
  await Promise.all([...running].map((command) => command.kill()));
  running.clear();
}

async function secondsOf(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

const startBatch = (paths, more) => start(['batch', ...paths, ...BOOK_FLAGS, '--out', freshFolder(), ...more]);

async function startWorker(url, prefix) {
  const worker = start(['worker', '--queue', url, '--root', scratch, '--workers', '1'], prefix);
  await worker.says('Working for');
  return worker;
}

async function onWorkers(count, paths, url, prefixOf) {
  await Promise.all(Array.from({ length: count }, (_, core) => startWorker(url, prefixOf?.(core))));
  return secondsOf(() => startBatch(paths, ['--queue', url]).succeeds()).finally(killAll);
}

async function takeOver(paths, url) {
  const doomed = await startWorker(url);
  const batch = startBatch(paths.slice(0, 1), ['--queue', url]);
  await doomed.says('begun');
  const heir = await startWorker(url);
  await doomed.kill();
  const seconds = await secondsOf(() => heir.says('taken over'));
  await batch.succeeds().finally(killAll);
  return seconds;
}

export async function run() {
  if (!hasRedis) throw new Error('This benchmark needs redis-server on the PATH.');
  const paths = writeBook(INSTRUMENTS);
  const { url, stop } = await startRedis(scratch);
  const rounds = [];
  try {
    while (rounds.length < ROUNDS) {
      rounds.push({
        local: await secondsOf(() => startBatch(paths, ['--workers', '1']).succeeds()),
        one: await onWorkers(1, paths, url),
        two: await onWorkers(2, paths, url),
        onePinned: canPin && (await onWorkers(1, paths, url, pinnedTo)),
        twoPinned: canPin && (await onWorkers(2, paths, url, pinnedTo)),
        wait: await takeOver(paths, url),
      });
    }
  } finally {
    await Promise.all([killAll(), stop()]);
  }
  const middle = (value, digits = 1) => median(rounds.map(value)).toFixed(digits);
  const pair = (one, two) =>
    `${middle((round) => round[one])} s; ${middle((round) => round[two])} s: ` +
    `${middle((round) => round[one] / round[two], 2)} times as fast`;
  table(
    [`${INSTRUMENTS} instruments, one thread a process; median of ${ROUNDS} rounds`, 'Figure'],
    [
      ['Without a queue', `${middle(({ local }) => local)} s`],
      ['One worker process; two', pair('one', 'two')],
      ['The same, each held to a core of its own', canPin ? pair('onePinned', 'twoPinned') : 'needs taskset'],
      ['From SIGKILL to the take-over, the longest', `${Math.max(...rounds.map(({ wait }) => wait)).toFixed(0)} s`],
    ],
  );
}
