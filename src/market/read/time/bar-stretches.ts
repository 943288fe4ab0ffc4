import { DAY, HOUR, MINUTE, WEEK } from '../../time.js';
import { barLabel } from '../../time-labels.js';
import { usualSpacing } from './bar-size.js';

/** The rows from `start` up to `end` have bars of one size. */
export interface RowStretch {
  start: number;
  end: number;
  barMs: number;
}

const MONTH = 30 * DAY;
/** The sizes that vendors offer, the longest first. */
const COARSE_SIZES = [
  MONTH,
  WEEK,
  DAY,
  ...[720, 480, 360, 240, 180, 120, 60, 30, 20, 15, 10, 5, 3, 2].map((minutes) => minutes * MINUTE),
];
/** Fewer rows cannot show their bar size. */
export const TELLING_ROWS = 20;
/** A quiet night can leave minute bars evenly apart, so bars under an hour must hold for longer. */
const TELLING_ROWS_UNDER_AN_HOUR = 100;
/** Months differ in length, and days do when the clocks change. */
const LEEWAY = 0.1;
const STRIDE = TELLING_ROWS / 2;

/** Like `barLabel`, but it knows that 30 or 31 days are a month. */
export function barSizeLabel(barMs: number): string {
  const months = Math.round(barMs / MONTH);
  return [1, 3, 6, 12].includes(months) && barMs >= 28 * DAY
    ? `${months} month${months > 1 ? 's' : ''}`
    : barLabel(barMs);
}

export function isSameSize(one: number, other: number): boolean {
  return one === other || (one >= DAY && Math.abs(one - other) <= LEEWAY * one);
}

/** Parts ascending stamps wherever their bar size changes for good. Missing bars are no change. */
export function barStretches(stamp: Float64Array, marksEnd: boolean): RowStretch[] {
  const found = stretchesWithin(stamp, 0, stamp.length, COARSE_SIZES, marksEnd);
  const telling = joinAlike(
    found.filter(({ barMs }) => barMs > 0),
    stamp.length,
  );
  return telling.length > 1 ? telling : [{ start: 0, end: stamp.length, barMs: usualSpacing(stamp) }];
}

/** Makes one of neighbours with the same size. Rows between stretches go to the earlier one. */
export function joinAlike(stretches: Omit<RowStretch, 'end'>[], rows: number): RowStretch[] {
  const changes = stretches.filter(({ barMs }, i) => i === 0 || !isSameSize(barMs, stretches[i - 1].barMs));
  return changes.map(({ start, barMs }, i) => ({
    start: i === 0 ? 0 : start,
    end: changes[i + 1]?.start ?? rows,
    barMs,
  }));
}

/** Takes out the runs of the longest size, and looks for shorter sizes in what is left. */
function stretchesWithin(
  stamp: Float64Array,
  start: number,
  end: number,
  sizes: number[],
  marksEnd: boolean,
): RowStretch[] {
  const [size, ...shorter] = sizes;
  if (start >= end) return [];
  if (size === undefined) return [{ start, end, barMs: sizeOfRest(stamp.subarray(start, end)) }];
  const stretches: RowStretch[] = [];
  let done = start;
  for (const [first, last] of runsOf(stamp.subarray(start, end), size, marksEnd)) {
    // The step from a stamp to the next is the bar that it starts, or the bar that the next ends.
    const from = start + (marksEnd && first > 0 ? first + 1 : first);
    const to = start + last + 1 === end || marksEnd ? start + last + 1 : start + last;
    stretches.push(...stretchesWithin(stamp, done, from, shorter, marksEnd), { start: from, end: to, barMs: size });
    done = to;
  }
  return [...stretches, ...stretchesWithin(stamp, done, end, shorter, marksEnd)];
}

/** 0 for a few rows between runs, unless they are evenly apart. */
function sizeOfRest(stamp: Float64Array): number {
  return stamp.length >= TELLING_ROWS || isEven(stamp) ? usualSpacing(stamp) : 0;
}

/** Whether even a few rows show their size, by keeping to one step. */
export function isEven(stamp: Float64Array): boolean {
  const size = usualSpacing(stamp);
  return stamp.length >= 5 && stamp.every((time, i) => i === 0 || time - stamp[i - 1] === size);
}

/** The first stride from this row on whose steps average at least half of `size`, or -1. */
function nextSparse(stamp: Float64Array, from: number, size: number): number {
  for (let row = from; row + STRIDE < stamp.length; row += STRIDE) {
    if (stamp[row + STRIDE] - stamp[row] >= (STRIDE * size) / 2) return row;
  }
  return -1;
}

/** The first and last row of each long run whose steps are mostly `size`, and never shorter twice in a row. */
function* runsOf(stamp: Float64Array, size: number, marksEnd: boolean): Generator<[first: number, last: number]> {
  const isShort = (row: number): boolean => stamp[row + 1] - stamp[row] < (1 - LEEWAY) * size;
  const isUsual = (row: number): boolean => isSameSize(size, stamp[row + 1] - stamp[row]);
  // One short step is a session's partial bar, or a live quote.
  const breaksRun = (row: number): boolean => isShort(row) && (isShort(row - 1) || isShort(row + 1));
  let done = 0;
  for (let row = nextSparse(stamp, 0, size); row >= 0; row = nextSparse(stamp, row + STRIDE, size)) {
    if (row < done || breaksRun(row)) continue;
    let [first, last] = [row, row];
    while (first > done && !breaksRun(first - 1)) first--;
    while (last < stamp.length - 1 && !breaksRun(last)) last++;
    done = last + 1;
    // A weekend between two sizes belongs to neither.
    while (!marksEnd && first > 0 && first < last && !isUsual(first)) first++;
    while (marksEnd && last < stamp.length - 1 && first < last && !isUsual(last - 1)) last--;
    const steps = last - first;
    if (steps < (size < HOUR ? TELLING_ROWS_UNDER_AN_HOUR : TELLING_ROWS)) continue;
    let [usual, short] = [0, 0];
    for (let step = first; step < last; step++) {
      if (isUsual(step)) usual++;
      else if (isShort(step)) short++;
    }
    if (2 * usual >= steps - 1 && 4 * short <= steps) yield [first, last];
  }
}
