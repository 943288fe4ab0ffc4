import { InputError } from '../../../errors.js';
import { countAtMost } from '../../../numerics/moments.js';
import type { PriceSeries } from '../../series.js';
import { DAY, WEEK, isoTime, yearOf } from '../../time.js';
import type { BarSizeSpan, DataAccount, GapStretch, YearCoverage } from '../account.js';
import { findGaps, missingHours, stretchesOf, type Gap } from './gaps.js';
import { joinFiles } from './join.js';
import type { ReadOptions } from '../options.js';
import type { PriceFile } from '../cleaned-file.js';
import type { ReadHints } from '../hints.js';
import { type Findings, note, problemsOf, warningOf } from '../problems.js';
import { TELLING_ROWS, barSizeLabel, isEven } from '../time/bar-stretches.js';
import { withoutOverhang } from './mixed-sizes.js';
import { handleSplits } from './splits.js';
import { counted, printable } from '../../../text/wording.js';
import { minuteLabel } from '../../time-labels.js';

const MAX_STRETCHES = 20;

/** Makes one series of the files, and the account of how they were read. The order of `files` does not matter. */
export function mergePriceFiles(
  files: PriceFile[],
  options: ReadOptions = {},
  hints: ReadHints = {},
): { series: PriceSeries; account: DataAccount } {
  const stamps = options.stamps ?? 'start';
  const joined = joinFiles(files, stamps === 'end');
  const { path, stamp, tradedSaturdays, accounts } = joined;
  const rows = stamp.length;
  if (rows < (hints.barMs ? 1 : 2)) {
    const needed = hints.barMs ? 'A price is' : 'At least two prices are';
    throw new InputError(`${printable(path)} has ${counted(rows, 'usable row')}. ${needed} needed.`);
  }
  const sized =
    hints.barMs && fitsHint(stamp, hints.barMs) ? [{ start: 0, end: rows, barMs: hints.barMs }] : joined.stretches;
  const stretches = stamps === 'start' ? withoutOverhang(stamp, sized) : sized;
  const { barMs } = stretches.at(-1)!;
  const weeks = Math.floor((stamp[rows - 1] - stamp[0]) / WEEK);
  // A Friday's bar that is stamped at its close reaches into Saturday, but a week then has only five.
  const tradesWeekends = tradedSaturdays.length > weeks / 2 && (barMs !== DAY || rows > 6 * weeks);

  // Joining made a copy, which is ours to change; a lone file's columns are the caller's.
  const isOurs = files.length > 1;
  const close = isOurs || options.adjustSplits === undefined ? joined.close : joined.close.slice();
  const findings: Findings = {};
  noteJumps(joined, handleSplits(stamp, close, options.adjustSplits, findings), findings);
  const sizes = stretches.map(({ start, end, barMs }) => ({
    first: isoTime(stamp[start]),
    last: isoTime(stamp[end - 1]),
    rows: end - start,
    barMs,
  }));
  noteSizeChanges(sizes, findings);
  const years = yearsOf(stamp);

  const time = isOurs ? stamp : stamp.slice();
  if (stamps === 'start') for (const { start, end, barMs } of stretches) shift(time.subarray(start, end), barMs);
  const { gaps, holidays } = findGaps(time, stretches, tradesWeekends);
  const largestGaps = stretchesOf(gaps).slice(0, MAX_STRETCHES);
  findings.gap = { count: gaps.length, examples: largestGaps.map(describeStretch) };
  const problems = problemsOf([...joined.findings, findings]);
  const account: DataAccount = {
    version: 1,
    rows,
    first: sizes[0].first,
    last: sizes.at(-1)!.last,
    firstClose: close[0],
    lastClose: close[rows - 1],
    timezone: [...new Set(accounts.map((file) => file.timezone))].join(', '),
    barMs,
    barSizes: sizes,
    stamps,
    tradesWeekends,
    files: accounts,
    coverage: years.map((year) => withLosses(year, gaps, holidays)),
    gaps: largestGaps,
    problems,
    warnings: problems.map(warningOf),
  };
  const changing = stretches.length > 1 && {
    stretches: stretches.map(({ start, barMs }) => ({ firstRow: start, from: time[start], barMs })),
  };
  return { series: { time, close, barMs, tradesWeekends, ...changing }, account };
}

/** A few rows, such as a day's last and the next day's first, show no bar size of their own. */
function fitsHint(stamp: Float64Array, barMs: number): boolean {
  if (stamp.length >= TELLING_ROWS || isEven(stamp)) return false;
  return stamp.every((time, row) => row === 0 || time - stamp[row - 1] >= barMs);
}

function noteJumps({ jumps, stamp }: PriceFile, splitRows: number[], findings: Findings): void {
  const ofSplits = new Set(splitRows.map((row) => stamp[row]));
  for (const jump of jumps) if (!ofSplits.has(jump.stamp)) note(findings, 'scaleJump', () => jump.description);
}

function noteSizeChanges(sizes: BarSizeSpan[], findings: Findings): void {
  sizes.slice(1).forEach(({ first, barMs }, i) => {
    const change = `from ${barSizeLabel(sizes[i].barMs)} to ${barSizeLabel(barMs)}`;
    note(findings, 'barSizeChange', () => `${change} at ${minuteLabel(Date.parse(first))}`);
  });
}

function shift(time: Float64Array, by: number): void {
  for (let i = 0; i < time.length; i++) time[i] += by;
}

function describeStretch({ from, to, gaps, missingHours }: GapStretch): string {
  const span = `from ${minuteLabel(Date.parse(from))} to ${minuteLabel(Date.parse(to))}`;
  return `${counted(missingHours, 'hour')} missing ${gaps > 1 ? `in ${counted(gaps, 'gap')} ` : ''}${span}`;
}

type YearRows = Omit<YearCoverage, 'missingHours' | 'holidays'>;

function yearsOf(stamp: Float64Array): YearRows[] {
  const [firstYear, lastYear] = [stamp[0], stamp[stamp.length - 1]].map(yearOf);
  return Array.from({ length: lastYear - firstYear + 1 }, (_, index) => {
    const year = firstYear + index;
    const [from, to] = [Date.UTC(year, 0, 1), Date.UTC(year + 1, 0, 1)];
    const [start, end] = [countAtMost(stamp, from - 1), countAtMost(stamp, to - 1)];
    return {
      year,
      rows: end - start,
      first: end > start ? isoTime(stamp[start]) : null,
      last: end > start ? isoTime(stamp[end - 1]) : null,
    };
  });
}

function withLosses(year: YearRows, gaps: Gap[], holidays: Gap[]): YearCoverage {
  const [from, to] = [Date.UTC(year.year, 0, 1), Date.UTC(year.year + 1, 0, 1)];
  const own = holidays.filter((holiday) => holiday.from >= from && holiday.from < to);
  return { ...year, missingHours: missingHours(gaps, from, to), holidays: own.length };
}
