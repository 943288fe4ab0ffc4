import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Reference values live beside the checkout, because some derive from GPL data. Tests skip without them. */
export const sharedPath = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
export const hasShared = existsSync(sharedPath('reference/README.md'));

export const reference = (name) => JSON.parse(readFileSync(sharedPath(`reference/${name}.json`), 'utf8'));

/** The columns, by name, of a CSV file such as `data/smi.csv`. */
export function referenceColumns(path) {
  const [header, ...rows] = readFileSync(sharedPath(`reference/${path}`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(','));
  return Object.fromEntries(header.map((name, i) => [name, Float64Array.from(rows, (row) => Number(row[i]))]));
}

export const realPrices = fileURLToPath(new URL('../../data/eurusd', import.meta.url));
export const hasRealPrices = existsSync(realPrices);
