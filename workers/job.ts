import { threadId } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError, messageOf } from '../src/errors.js';
import { JOB_MODULES, type Reply, type Task } from '../src/study/jobs/table.js';

/** A result's own big arrays, such as a file's prices, are moved to the coordinator instead of copied. */
function moving(reply: Reply & { output: object }): unknown {
  const buffers = Object.values(reply.output).flatMap((value) => (value instanceof Float64Array ? [value.buffer] : []));
  return Piscina.move({ [Piscina.transferableSymbol]: [...new Set(buffers)], [Piscina.valueSymbol]: reply } as never);
}

export default async function work({ kind, input, shared }: Task): Promise<unknown> {
  try {
    const run = (await JOB_MODULES[kind]()).run as (input: unknown, shared: unknown) => object | Promise<object>;
    return moving({ thread: threadId, ok: true, output: await run(input, shared) });
  } catch (error) {
    return {
      thread: threadId,
      ok: false,
      isBadInput: error instanceof InputError,
      message: messageOf(error),
    } satisfies Reply;
  }
}
