import { DAY, HOUR, WEEK } from '../time.js';
import { endOfWeek, nextHoliday, weekendNear } from './market-hours.js';
import { note, type Findings } from './problems.js';
import { firstRows, moveRow, type Rows } from './rows.js';
import { minuteLabel } from './wording.js';

/** A Saturday counts as traded once prices have moved in this much of it. */
const TRADED_SPAN = 6 * HOUR;
/** No currency feed trades this late on a Saturday, even on a clock that is some hours off. */
const SATURDAY_FROM = 6 * HOUR;
/** Fewer moves than this after the close are stray quotes. */
const LIVE_MOVES = 3;

export interface FillerContext {
  name: string;
  barMs: number;
  /** What to add to a stamp to reach the middle of its bar. */
  toMiddle: number;
  /** Whether the file has highs and lows. */
  knowsRange: boolean;
}

/**
 * Drops flat bars from the hours when the market is closed, and lists the Saturdays on which it traded.
 * Each row is judged by the rows before it alone, so later data never changes which rows are kept.
 */
export function dropFillers(
  rows: Rows,
  context: FillerContext,
  findings: Findings,
): { rows: Rows; tradedSaturdays: number[] } {
  const { name, barMs, toMiddle, knowsRange } = context;
  const { time, value, hasRange } = rows;
  const tradedSaturdays: number[] = [];
  if (barMs > DAY) return { rows, tradedSaturdays };
  const describe = (stamp: number) => (): string => `${name} at ${minuteLabel(stamp)}`;
  let kept = 0;
  let previous = knowsRange ? value[0] : NaN;
  let lastMove = -Infinity;

  for (let i = 0; i < time.length;) {
    const weekend = weekendNear(time[i] + toMiddle);
    const { saturday, close, open } = weekend;
    const [holidayStart, holidayEnd] = nextHoliday(saturday - 3 * DAY);
    const weekEnd = endOfWeek(weekend);
    let isAlwaysOpen = tradedSaturdays.at(-1) === saturday - WEEK;
    let closedMoves = 0;
    let tradedSpan = 0;
    let countedUntil = saturday + SATURDAY_FROM;

    for (; i < time.length && time[i] + toMiddle < weekEnd; i++) {
      const middle = time[i] + toMiddle;
      const isWeekend = middle >= close && middle < open;
      if (hasRange[i] || value[i] !== previous) {
        previous = value[i];
        lastMove = middle;
        if (isWeekend) closedMoves++;
        if (middle >= countedUntil && middle < saturday + DAY && tradedSpan < TRADED_SPAN) {
          tradedSpan += Math.max(HOUR, barMs);
          countedUntil = middle + HOUR;
          if (tradedSpan >= TRADED_SPAN) isAlwaysOpen = tradedSaturdays.push(saturday) > 0;
        }
      } else if (!isAlwaysOpen) {
        const isStill = middle - lastMove >= HOUR;
        const isHoliday = middle >= holidayStart && middle < holidayEnd;
        // Some feeds trade thinly on holidays, so there only a long standstill is taken for filling.
        if (isWeekend ? isStill || closedMoves < LIVE_MOVES : isHoliday && isStill) {
          note(findings, 'filler', describe(time[i]));
          continue;
        }
      }
      moveRow(rows, i, kept++);
    }
  }
  return { rows: firstRows(rows, kept), tradedSaturdays };
}
