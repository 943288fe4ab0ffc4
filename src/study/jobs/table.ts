/** Each kind of job is a module with `run(input, shared)`. A worker loads only those that it is given. */
export const JOB_MODULES = {
  hash: () => import('./hash.js'),
  read: () => import('./read.js'),
  profile: () => import('./profile.js'),
  search: () => import('./search.js'),
  fit: () => import('./fit.js'),
  ensemble: () => import('./ensemble.js'),
  baselines: () => import('./baselines.js'),
  score: () => import('./score.js'),
};

export type JobKind = keyof typeof JOB_MODULES;
type Run<Kind extends JobKind> = Awaited<ReturnType<(typeof JOB_MODULES)[Kind]>>['run'];
export type JobInput<Kind extends JobKind> = Parameters<Run<Kind>>[0];
export type JobOutput<Kind extends JobKind> = Awaited<ReturnType<Run<Kind>>>;

/** What crosses to a worker: a small input, and views of shared memory. */
export interface Task {
  kind: JobKind;
  input: unknown;
  shared: unknown;
}

/** Errors lose their class between threads, so failure is a value. */
export type Reply = { thread: number } & (
  { ok: true; output: unknown } | { ok: false; isBadInput: boolean; message: string }
);
