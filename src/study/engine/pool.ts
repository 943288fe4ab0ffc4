import { createRequire } from 'node:module';
import { Piscina } from 'piscina';
import { InputError, RunError, messageOf } from '../../errors.js';
import type { Reply, Task } from '../jobs/table.js';

const ATTEMPTS = 3;

export interface PoolOptions {
  workers: number;
  timeoutSeconds: number;
  onFault(job: string, cause: string): void;
  /** The worker's module. */
  filename?: string;
}

/** Worker threads that outlive their faults: a crashed or hung worker is replaced and its job tried again. */
export class Pool {
  private readonly piscina: Piscina<Task, Reply>;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {
    this.piscina = new Piscina({
      filename: options.filename ?? createRequire(import.meta.url).resolve('#worker'),
      // Unequal, Piscina would recycle idle workers and lose their compiled code.
      minThreads: options.workers,
      maxThreads: options.workers,
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
      recordTiming: false,
    });
    // A crash also rejects its task, where it is handled.
    this.piscina.on('error', () => undefined);
  }

  get workers(): number {
    return this.options.workers;
  }

  async run(job: string, task: Task): Promise<Extract<Reply, { ok: true }>> {
    for (let attempt = 1; ; attempt++) {
      const reply = await this.attempt(task);
      if (reply.ok) return reply;
      if (reply.isBadInput) throw new InputError(reply.message);
      if (this.isClosed) throw new RunError('The run was stopped.');
      this.options.onFault(job, reply.message);
      if (attempt === ATTEMPTS)
        throw new RunError(`The job "${job}" failed ${ATTEMPTS} times: ${reply.message}. Finished work is kept.`);
    }
  }

  private async attempt(task: Task): Promise<Reply> {
    const { timeoutSeconds } = this.options;
    // Aborting a running task ends its thread.
    const hung = new AbortController();
    const timer = setTimeout(() => hung.abort(), 1000 * timeoutSeconds);
    try {
      return await this.piscina.run(task, { signal: hung.signal });
    } catch (error) {
      const message = hung.signal.aborted
        ? `no answer in ${timeoutSeconds} s (the setting jobTimeoutSeconds)`
        : messageOf(error);
      return { thread: 0, ok: false, isBadInput: false, message };
    } finally {
      clearTimeout(timer);
    }
  }

  /** Ends the workers at once, whatever they are doing. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.piscina.destroy();
  }
}
