import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, codeOf } from '../../errors.js';
import type { Config } from '../config.js';
import { causeOf, readIfThere, writeWhole, writing } from './disk.js';
import { LOCK_PREFIX, lockFolder } from './lock.js';

export const FOLDER_FORMAT = 1;
const REQUEST_FILE = 'run.json';

export interface InputFile {
  role: 'prices' | 'vix' | 'yield10y';
  path: string;
  bytes: number;
  sha256: string;
}

/** run.json: the study last asked for in a folder, finished or not. It also marks the folder as a run's. */
export interface RunRequest {
  format: 'volregime-run';
  version: number;
  config: Config;
  /** Known once the inputs have been read. */
  inputs?: InputFile[];
  /** The quarter where the chain of warm starts begins. */
  searchFrom?: string;
}

function findRequest(folder: string): RunRequest | undefined {
  const text = readIfThere(join(folder, REQUEST_FILE))?.toString();
  let request: Partial<RunRequest> | null;
  try {
    request = JSON.parse(text ?? 'null') as Partial<RunRequest> | null;
  } catch {
    return undefined;
  }
  if (request?.format !== 'volregime-run') return undefined;
  if (request.version !== FOLDER_FORMAT) {
    throw new InputError(`${folder} is in format ${request.version}, from a later volregime. Upgrade to open it.`);
  }
  return request as RunRequest;
}

export function readRequest(folder: string): RunRequest {
  const request = findRequest(folder);
  if (!request)
    throw new InputError(
      `${folder} is not a run's folder: it has no readable ${REQUEST_FILE}. Start one with \`volregime run\`.`,
    );
  return request;
}

export function writeRequest(folder: string, request: Omit<RunRequest, 'format' | 'version'>): void {
  const content: RunRequest = { ...request, format: 'volregime-run', version: FOLDER_FORMAT };
  writeWhole(join(folder, REQUEST_FILE), `${JSON.stringify(content, null, 2)}\n`);
}

/** What a folder may hold and still count as empty: a file browser's litter, or a run that died before its first write. */
const isLitter = (name: string): boolean =>
  name.startsWith(LOCK_PREFIX) || /^(\.DS_Store|\.gitkeep|run\.json\.\d+\.tmp)$/.test(name);

export interface ClaimedFolder {
  previous?: RunRequest;
  release(): void;
  /** Undoes a run that was refused: the folder is as it was found. */
  restore(): void;
}

export async function claimFolder(folder: string): Promise<ClaimedFolder> {
  let created: string | undefined;
  try {
    created = mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot make the folder ${folder}: ${causeOf(error)}. Choose another --out.`);
  }
  const before = readdirSync(folder);
  const foreign = findRequest(folder) ? undefined : before.find((name) => !isLitter(name));
  if (foreign !== undefined) {
    throw new InputError(
      `${folder} holds files that are not a run's, such as ${JSON.stringify(foreign)}. Choose an empty folder with --out.`,
    );
  }
  const release = await lockFolder(folder);
  const previous = findRequest(folder);
  const restore = (): void => {
    if (previous) return writeRequest(folder, previous);
    for (const name of [REQUEST_FILE, 'run.log', 'checkpoints'])
      rmSync(join(folder, name), { recursive: true, force: true });
    release();
    if (created && readdirSync(folder).length === 0) rmdirSync(folder);
  };
  return { previous, release, restore };
}

const STAGING = '.staging';
const COMMITTED = '.committed';

/**
 * Replaces several files as one. All are written aside first, and one rename then commits them. If the process dies
 * while they are being moved in, whatever opens the folder next moves the rest.
 */
export function publish(folder: string, files: Record<string, string | Buffer>): void {
  const staging = join(folder, STAGING);
  try {
    writing(staging, () => {
      rmSync(staging, { recursive: true, force: true });
      mkdirSync(staging);
    });
    for (const [name, content] of Object.entries(files)) writeWhole(join(staging, name), content);
    writing(folder, () => renameSync(staging, join(folder, COMMITTED)));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  finishPublishing(folder);
}

export function finishPublishing(folder: string): void {
  const committed = join(folder, COMMITTED);
  if (!existsSync(committed)) return;
  writing(folder, () => {
    try {
      for (const name of readdirSync(committed)) renameSync(join(committed, name), join(folder, name));
    } catch (error) {
      // Another process is doing the same.
      if (codeOf(error) !== 'ENOENT') throw error;
      return finishPublishing(folder);
    }
    rmSync(committed, { recursive: true, force: true });
  });
}
