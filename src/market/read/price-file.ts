import { readFile } from 'node:fs/promises';
import { InputError } from '../../errors.js';
import { clockNamed } from './clocks.js';
import { unreadable } from './files.js';
import type { ReadOptions } from './options.js';

/** One file, read and cleaned. Plain data: `stamp` and `close` may be transferred between threads. */
export interface PriceFile {
  path: string;
  /** The rows' stamps in UTC, ascending. */
  stamp: Float64Array;
  close: Float64Array;
  timezone: string;
}

export async function readPriceFile(path: string, options: ReadOptions = {}): Promise<PriceFile> {
  const text = await readFile(path, 'latin1').catch((error) => Promise.reject(unreadable(path, error)));
  const lines = text.trim().split(/\r?\n/);
  const isHistData = /^\d{8} \d{6};/.test(text);
  const clock = clockNamed(options.timezone ?? (isHistData ? 'HistData' : 'UTC'))!;
  const column = isHistData ? 4 : lines.shift()!.toLowerCase().split(',').indexOf('close');
  const stamps: number[] = [];
  const closes: number[] = [];
  for (const line of lines) {
    const cells = line.split(isHistData ? ';' : ',');
    const part = (from: number, to: number): number => Number(line.slice(from, to));
    const wall = Date.UTC(part(0, 4), part(4, 6) - 1, part(6, 8), part(9, 11), part(11, 13));
    const stamp = isHistData ? wall - clock.offset(wall - clock.offset(wall)) : Date.parse(cells[0]);
    const close = Number(cells[column]);
    if (Number.isNaN(stamp) || !(close > 0)) throw new InputError(`${path} has a row without a time and a price.`);
    if (stamp <= stamps[stamps.length - 1]) continue;
    stamps.push(stamp);
    closes.push(close);
  }
  return { path, stamp: Float64Array.from(stamps), close: Float64Array.from(closes), timezone: clock.name };
}
