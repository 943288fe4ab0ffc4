import type { JobInput, JobKind, JobOutput } from '../jobs/table.js';
import type { Node } from './scheduler.js';

export interface Job<Kind extends JobKind = JobKind> extends Node {
  name: string;
  kind: Kind;
  needs: Job[];
  /** Called once the jobs that it needs are done. */
  input(): JobInput<Kind>;
  /** The hash of the shared data that it reads. A job without one is not checkpointed. */
  data?(): string;
  output?: JobOutput<Kind>;
}

export function outputOf<Kind extends JobKind>(job: Job<Kind>): JobOutput<Kind> {
  if (job.output === undefined) throw new Error(`"${job.name}" was read before it ran.`);
  return job.output;
}
