import { packInParts } from '../../engine/store/packing.js';
import type { FileContent } from '../../files/write-chunks.js';
import { horizonsArrow } from './horizons-table.js';
import { hourlyArrow } from './hourly-table.js';
import { STATE_FILE, type StoredRun } from './stored-run.js';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** What a finished run publishes, by file name. */
export function resultFiles(run: StoredRun, render: (run: StoredRun) => string): Record<string, FileContent> {
  return {
    'fits.json': json(run.fits),
    'hourly.arrow': hourlyArrow(run.evidence),
    'horizons.arrow': horizonsArrow(run.evidence),
    'scorecard.json': json(run.scorecard),
    'report.html': render(run),
    'manifest.json': json(run.manifest),
    [STATE_FILE]: packInParts(run),
  };
}
