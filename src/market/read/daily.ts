import { readFile } from 'node:fs/promises';
import type { DailySeries } from '../series.js';
import { unreadable } from './files.js';

export async function readDailySeries(path: string): Promise<DailySeries> {
  const text = await readFile(path, 'latin1').catch((error) => Promise.reject(unreadable(path, error)));
  const [header, ...lines] = text.trim().split(/\r?\n/);
  const column = Math.max(1, header.toLowerCase().split(',').indexOf('close'));
  const rows = lines.map((line) => line.split(',')).filter((cells) => !Number.isNaN(parseFloat(cells[column])));
  return {
    date: Float64Array.from(rows, (cells) => Date.parse(cells[0])),
    value: Float64Array.from(rows, (cells) => Number(cells[column])),
  };
}
