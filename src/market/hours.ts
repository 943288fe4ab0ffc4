import { sliceRows } from '../numerics/columns.js';
import type { PriceSeries } from './series.js';
import { HOUR, MINUTE } from './time.js';

/**
 * All that a study keeps of the prices: a row for each hour that has any. A row uses its own hour's prices alone, so
 * tables can be cut and joined at any row. Returns are log returns in percent.
 */
export interface Hours {
  /** The hour's end, in UTC milliseconds. */
  time: Float64Array;
  first: Float64Array;
  close: Float64Array;
  count: Uint16Array;
  /** Sums over the returns between the hour's prices: squares, and products of neighbours' sizes. */
  squares: Float64Array;
  neighbours: Float64Array;
  /** The variance per hour of those that end in its last quarter. */
  closingVariance: Float64Array;
}

const CLOSING = 15 * MINUTE;
/** A feed often has no tick in an hour's last minutes, above all at the weekly close. */
const COMPLETE_WITHIN = 5 * MINUTE;

const hourEnd = (time: number): number => Math.ceil(time / HOUR) * HOUR;

export function percentReturn(from: number, to: number): number {
  return 100 * Math.log(to / from);
}

/** A last hour that the prices do not finish is left out: its close is still to come. */
export function toHours({ time, close, barMs }: PriceSeries): Hours {
  const last = time.length - 1;
  const capacity = Math.min(time.length, (hourEnd(time[last]) - hourEnd(time[0])) / HOUR + 1);
  const column = (): Float64Array => new Float64Array(capacity);
  const hours: Hours = {
    time: column(),
    first: column(),
    close: column(),
    count: new Uint16Array(capacity),
    squares: column(),
    neighbours: column(),
    closingVariance: column(),
  };
  let rows = 0;
  for (let start = 0; start <= last; rows++) start = fillHour(hours, rows, time, close, start, barMs);
  const isUnfinished = hourEnd(time[last]) - time[last] > COMPLETE_WITHIN && barMs < HOUR;
  return sliceRows(hours, 0, isUnfinished ? rows - 1 : rows);
}

/** Summarises the hour whose first price is at `start`, and returns where the next hour's is. */
function fillHour(
  hours: Hours,
  row: number,
  time: Float64Array,
  close: Float64Array,
  start: number,
  barMs: number,
): number {
  const end = hourEnd(time[start]);
  let squares = 0;
  let neighbours = 0;
  let closing = 0;
  let previousSize = 0;
  let i = start + 1;
  for (; i < time.length && time[i] <= end; i++) {
    const size = Math.abs(percentReturn(close[i - 1], close[i]));
    squares += size * size;
    neighbours += size * previousSize;
    if (time[i] > end - CLOSING) closing += size * size;
    previousSize = size;
  }
  hours.time[row] = end;
  hours.first[row] = close[start];
  hours.close[row] = close[i - 1];
  hours.count[row] = i - start;
  hours.squares[row] = squares;
  hours.neighbours[row] = neighbours;
  hours.closingVariance[row] = (closing * HOUR) / Math.max(CLOSING, barMs);
  return i;
}
