// What a second worker buys, what more would, and the memory that they take.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { canPin, dataFlags, flags, freshFolder, inProject, median, pinnedTo, study, table } from './harness.js';

const ROUNDS = 3;
const MANY = 8;

const flagsFor = (workers) => [...dataFlags, '--preset', flags.preset ?? 'paper', '--workers', String(workers)];
const on = (workers, prefix) => study(flagsFor(workers), freshFolder(), prefix);

/** Two processes that share nothing show how much a second core gives on this machine. */
async function besideAnother() {
  const args = [inProject('bin/volregime.js'), 'run', ...flagsFor(1), '--out', freshFolder()];
  const other = spawn(process.execPath, args, { stdio: 'ignore' });
  const result = on(1);
  const [code] = await once(other, 'exit');
  if (code !== 0) throw new Error('The second study failed, so the first did not share the machine.');
  return result;
}

export async function run() {
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const [one, two, alone] = [on(1), on(2), canPin ? on(1, pinnedTo(0)) : undefined];
    rounds.push({ one, two, alone, beside: await besideAnother(), many: on(MANY) });
  }
  const middle = (value) => median(rounds.map(value));
  const peak = Math.max(...rounds.map(({ two }) => two.megabytes));
  const replayed = (workers) =>
    middle(({ two }) => two.workload.replay.find((pool) => pool.workers === workers).speedup);
  table(
    [`Median of ${ROUNDS} rounds`, 'Figure'],
    [
      [
        'One worker; two workers',
        `${middle(({ one }) => one.seconds).toFixed(1)} s; ${middle(({ two }) => two.seconds).toFixed(1)} s`,
      ],
      ['Two workers against one', `${middle(({ one, two }) => one.seconds / two.seconds).toFixed(2)} times`],
      [
        'Two workers against one that is held to one core',
        canPin ? `${middle(({ alone, two }) => alone.seconds / two.seconds).toFixed(2)} times` : 'needs taskset',
      ],
      [
        'Two separate one-worker studies at once against one',
        `${middle(({ one, beside }) => (2 * one.seconds) / beside.seconds).toFixed(2)} times the work a second`,
      ],
      [
        'Simulated: 4, 8, 16 and 32 workers against one',
        `${[4, 8, 16, 32].map((workers) => replayed(workers).toFixed(1)).join(', ')} times`,
      ],
      [
        'Outside the pool; critical path',
        ['serialSeconds', 'criticalPathSeconds']
          .map((key) => `${middle(({ two }) => two.workload[key]).toFixed(1)} s`)
          .join('; '),
      ],
      ['Peak memory on two workers, the largest', `${peak.toFixed(0)} MB`],
      [
        `More for each worker up to ${MANY}`,
        `${middle(({ two, many }) => (many.megabytes - two.megabytes) / (MANY - 2)).toFixed(0)} MB`,
      ],
    ],
  );
}
