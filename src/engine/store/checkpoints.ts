import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { readIfThere, writeWhole, writing } from '../../files/disk.js';
import { arithmeticTag } from './arithmetic.js';
import { fingerprint, packInParts, unpack } from './packing.js';

/** What was read from the user's files, which may be gone by now. These open on any Node. */
const STORED_INPUTS = ['history', 'events'];

/** Finished jobs' results, each under the hash of all that it depends on. */
export class Checkpoints {
  private readonly folder: string;

  constructor(
    runFolder: string,
    private readonly onDamaged: (name: string) => void,
  ) {
    this.folder = join(runFolder, 'checkpoints');
    writing(this.folder, () => mkdirSync(this.folder, { recursive: true }));
  }

  /** The file for a job that depends on exactly `inputs`, as computed by that `version` of its kind in this Node's arithmetic. */
  fileFor(name: string, version: number, inputs: unknown): string {
    const arithmetic = STORED_INPUTS.includes(name) ? [] : arithmeticTag();
    return `${name.replaceAll(' ', '_')}.${fingerprint([version, inputs, ...arithmetic]).slice(0, 24)}`;
  }

  load(file: string): unknown {
    const path = join(this.folder, file);
    // Most are not there, and an exception costs more than the look.
    const bytes = existsSync(path) && readIfThere(path);
    if (!bytes) return undefined;
    const stored = unpack(bytes) as { file: string; result: unknown } | undefined;
    if (stored?.file === file) return stored.result;
    this.onDamaged(file);
    return undefined;
  }

  /** Not synced: one that a power cut tears fails its checksum and is computed again. */
  save(file: string, result: unknown): void {
    writeWhole(join(this.folder, file), packInParts({ file, result }), { flush: false });
  }
}
