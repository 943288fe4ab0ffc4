import { sum } from '../../../numerics/moments.js';
import { DAY, HOUR, WEEK, isoTime, yearOf } from '../../time.js';
import type { GapStretch } from '../account.js';
import type { RowStretch } from '../time/bar-stretches.js';
import { ClosedHours, type LostTime, type Pause, weekdaysIn } from './closed-hours.js';

export interface Gap extends Pause {
  /** The trading time in it. */
  missingMs: number;
}

/** Easter closes Europe for two trading days, and Christmas for three. */
const LONGEST_HOLIDAY_SESSIONS = 3;
const EARLIEST_CLOSE = { hours: 6 * HOUR, shareOfSession: 0.6 };
/** No exchange is shut more often than this in a year. */
const MOST_HOLIDAYS = 25;

/**
 * The pauses that cost an hour of trading or more, by the hours that the market keeps around them. Those that look like
 * an exchange's holidays are set apart. `time` holds the bars' ends.
 */
export function findGaps(
  time: Float64Array,
  stretches: RowStretch[],
  tradesWeekends: boolean,
): { gaps: Gap[]; holidays: Gap[] } {
  const gaps: Gap[] = [];
  const closures: Gap[] = [];
  for (const { start, end, barMs } of stretches) {
    // Daily data lacks a day or two at every holiday.
    const least = barMs >= DAY && !tradesWeekends ? 3 * barMs : Math.max(HOUR, barMs);
    const pauses = pausesOf(time.subarray(Math.max(0, start - 1), end), barMs, least);
    const hours = new ClosedHours(pauses, time[end - 1] - time[start], tradesWeekends);
    for (const pause of pauses) {
      const lost = barMs < DAY ? hours.lostIn(pause) : undefined;
      const missingMs =
        lost?.total ?? sum((tradesWeekends ? [pause] : weekdaysIn(pause)).map(({ from, to }) => to - from));
      if (missingMs < least) continue;
      (lost && !tradesWeekends && isLikeHoliday(lost) ? closures : gaps).push({ ...pause, missingMs });
    }
  }
  const perYear = new Map<number, number>();
  for (const year of closures.map(({ from }) => yearOf(from))) perYear.set(year, (perYear.get(year) ?? 0) + 1);
  const isRare = (closure: Gap): boolean => perYear.get(yearOf(closure.from))! <= MOST_HOLIDAYS;
  const tooMany = closures.filter((closure) => !isRare(closure));
  return { gaps: [...gaps, ...tooMany].sort((a, b) => a.from - b.from), holidays: closures.filter(isRare) };
}

function pausesOf(time: Float64Array, barMs: number, least: number): Pause[] {
  const pauses: Pause[] = [];
  for (let i = 1; i < time.length; i++) {
    if (time[i] - barMs - time[i - 1] >= least) pauses.push({ from: time[i - 1], to: time[i] - barMs });
  }
  return pauses;
}

/** A market with a daily break closes early, or for a few whole days, and opens again at its usual hour. */
function isLikeHoliday({ total, beforeClose, sinceOpen, session }: LostTime): boolean {
  const earliestClose = Math.min(EARLIEST_CLOSE.hours, EARLIEST_CLOSE.shareOfSession * session);
  const closesEarly = beforeClose <= earliestClose;
  const wholeDays = closesEarly ? total - beforeClose : total;
  const isBrief = wholeDays <= (LONGEST_HOLIDAY_SESSIONS + 0.5) * session;
  return session < DAY && sinceOpen < HOUR && (closesEarly || beforeClose > 0.85 * session) && isBrief;
}

/** The trading hours that the gaps take from a span of time. */
export function missingHours(gaps: Gap[], from = -Infinity, to = Infinity): number {
  const shareOf = (gap: Gap): number =>
    Math.max(0, Math.min(to, gap.to) - Math.max(from, gap.from)) / (gap.to - gap.from);
  return Math.round(gaps.reduce((total, gap) => total + shareOf(gap) * gap.missingMs, 0) / HOUR);
}

/** Joins gaps that lie within a week of each other; the largest stretch comes first. */
export function stretchesOf(gaps: Gap[]): GapStretch[] {
  const groups: Gap[][] = [];
  gaps.forEach((gap, i) =>
    i > 0 && gap.from - gaps[i - 1].to < WEEK ? groups[groups.length - 1].push(gap) : groups.push([gap]),
  );
  return groups
    .map((group) => ({
      from: isoTime(group[0].from),
      to: isoTime(group[group.length - 1].to),
      gaps: group.length,
      missingHours: missingHours(group),
    }))
    .sort((a, b) => b.missingHours - a.missingHours);
}
