// What a second worker buys, what more would, and the memory that they take.
import { spawnSync } from 'node:child_process';
import { dataFlags, flags, freshFolder, median, study, table } from './harness.js';

const ROUNDS = 3;
const MANY = 8;

export function run() {
  const on = (workers, prefix) =>
    study([...dataFlags, '--preset', flags.preset ?? 'paper', '--workers', String(workers)], freshFolder(), prefix);
  // With a core to spare, one worker's compiler and garbage collector run there for free. Pinning takes that away.
  const pinned = ['taskset', '-c', '0'];
  const canPin = spawnSync(pinned[0], [...pinned.slice(1), 'true']).status === 0;
  const rounds = Array.from({ length: ROUNDS }, () => ({
    one: on(1),
    two: on(2),
    alone: canPin ? on(1, pinned) : undefined,
  }));
  const many = on(MANY);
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
        `${((many.megabytes - middle(({ two }) => two.megabytes)) / (MANY - 2)).toFixed(0)} MB`,
      ],
    ],
  );
}
