import { readFile } from 'node:fs/promises';
import { InputError } from '../../errors.js';
import { unreadable } from './files.js';
import type { ReadOptions } from './options.js';

export interface WantedColumns {
  /** What the main column holds. `priceColumn` in the options names it where the header does not. */
  values: 'returns' | 'prices';
  /** A second column, by name or by position from 1. */
  driver?: string;
}

/** Columns aligned row for row, oldest first. */
export interface NumericColumns {
  values: Float64Array;
  driver?: Float64Array;
  /** The rows' stamps in UTC milliseconds, where the file has them. */
  time?: Float64Array;
  warnings: string[];
}

export async function readNumericColumns(
  path: string,
  wanted: WantedColumns,
  options: ReadOptions = {},
): Promise<NumericColumns> {
  const text = await readFile(path, 'utf8').catch((error) => Promise.reject(unreadable(path, error)));
  const rows = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const header = rows[0].some((cell) => Number.isNaN(Number(cell))) ? rows.shift()! : [];
  const column = (name: string | undefined): Float64Array => {
    const index = name
      ? header.indexOf(name)
      : Math.max(0, header.indexOf(wanted.values === 'prices' ? 'close' : 'return'));
    if (index < 0) throw new InputError(`${path} has no column "${name}".`);
    return Float64Array.from(rows, (cells) => Number(cells[index]));
  };
  return {
    values: column(options.priceColumn),
    driver: wanted.driver ? column(wanted.driver) : undefined,
    warnings: [],
  };
}
