import { InputError } from '../../errors.js';
import { isFxWeekend } from '../../market/calendar.js';
import { type Hours, percentReturn } from '../../market/hours.js';
import { HOUR, isoTime } from '../../market/time.js';
import { concatRows, sliceRows } from '../../numerics/columns.js';
import { countAtMost } from '../../numerics/moments.js';

/** Newer prices that start this many percent from the run's are of another instrument or unit, if they overlap it. */
const OVERLAP_MISMATCH = 2;
const SEAM_MISMATCH = 70;

/**
 * The run's hours, then the newer ones, ending where those end. The run's own stand up to `keepUntil`, so that its
 * training window stays as it was, and for the first newer hour, which may be cut short.
 */
export function spliced(stored: Hours, newer: Hours, keepUntil: number): Hours {
  const [first, last] = [newer.time[0], newer.time[newer.time.length - 1]];
  const kept = countAtMost(stored.time, Math.min(last, Math.max(first, keepUntil)));
  if (kept === 0) throw new InputError(`The prices end at ${isoTime(last)}, before the run's own begin.`);
  const from = countAtMost(newer.time, stored.time[kept - 1]);
  const overlaps = newer.time[from - 1] === stored.time[kept - 1];
  const [ours, theirs] = [stored.close[kept - 1], overlaps ? newer.close[from - 1] : newer.first[from]];
  if (Math.abs(percentReturn(ours, theirs)) > (overlaps ? OVERLAP_MISMATCH : SEAM_MISMATCH)) {
    throw new InputError(
      `The prices give ${theirs} where the run has ${ours}. Give the run's instrument, in the same unit.`,
    );
  }
  return concatRows([sliceRows(stored, 0, kept), sliceRows(newer, from)]);
}

/** The ends of the next `count` hours in which the market is open. */
export function comingHours(after: number, count: number, tradesWeekends: boolean): Float64Array {
  const ends: number[] = [];
  for (let start = after; ends.length < count; start += HOUR)
    if (tradesWeekends || !isFxWeekend(start)) ends.push(start + HOUR);
  return Float64Array.from(ends);
}

/**
 * Adds hours in which nothing happens. A row's forecast cannot see its own prices, so the first of them gets exactly the
 * forecast that a study would give it, and the others get their place in the weekly profile.
 */
export function withEmptyHours(hours: Hours, time: Float64Array): Hours {
  const [close, zeros] = [time.map(() => hours.close[hours.close.length - 1]), new Float64Array(time.length)];
  const count = new Uint16Array(time.length).fill(1);
  return concatRows([
    hours,
    { time, first: close, close, count, squares: zeros, neighbours: zeros, closingVariance: zeros },
  ]);
}
