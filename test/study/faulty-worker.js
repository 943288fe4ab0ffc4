import { threadId } from 'node:worker_threads';

/** Misbehaves in the way that the task names, on its first `faults` attempts. */
export default function work({ input: { fault, faults }, shared: attempts }) {
  if (Atomics.add(attempts, 0, 1) < faults) {
    if (fault === 'crash') process.exit(1);
    if (fault === 'hang') for (;;);
    return { ok: false, isBadInput: fault === 'bad input', message: 'it broke' };
  }
  return { ok: true, thread: threadId, output: 'answer' };
}
