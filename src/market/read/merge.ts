import type { PriceSeries } from '../series.js';
import { isoTime } from '../time.js';
import type { DataAccount } from './account.js';
import type { ReadOptions } from './options.js';
import type { PriceFile } from './price-file.js';

export function mergePriceFiles(
  files: PriceFile[],
  options: ReadOptions = {},
): { series: PriceSeries; account: DataAccount } {
  const sorted = [...files].sort((a, b) => a.stamp[0] - b.stamp[0]);
  const rows = sorted.reduce((total, file) => total + file.stamp.length, 0);
  const time = new Float64Array(rows);
  const close = new Float64Array(rows);
  let at = 0;
  for (const file of sorted) {
    time.set(file.stamp, at);
    close.set(file.close, at);
    at += file.stamp.length;
  }
  let barMs = Infinity;
  for (let i = 1; i < rows; i++) barMs = Math.min(barMs, time[i] - time[i - 1]);
  const account: DataAccount = {
    version: 1,
    rows,
    first: isoTime(time[0]),
    last: isoTime(time[rows - 1]),
    firstClose: close[0],
    lastClose: close[rows - 1],
    timezone: sorted[0].timezone,
    barMs,
    warnings: [],
  };
  if (options.stamps !== 'end') for (let i = 0; i < rows; i++) time[i] += barMs;
  return { series: { time, close, barMs, tradesWeekends: false }, account };
}
