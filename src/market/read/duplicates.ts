import { note, type Findings } from './problems.js';
import { firstRows, minuteOf, moveRow, type Rows } from './rows.js';
import { MINUTE } from '../time.js';
import { minuteLabel } from './wording.js';

/** Two feeds of one instrument, or one feed rounded two ways, do not differ by this much. */
const FAR_APART = 0.03;
const ROUNDING = 1e-9;

/** Counts the rows dropped for repeating a time. */
export class DuplicateTally {
  conflicts = 0;
  private repeats = 0;
  private farApart = 0;

  constructor(private readonly findings: Findings) {}

  add(place: string, time: number, kept: number, dropped: number): void {
    const difference = Math.abs(dropped - kept);
    this.repeats++;
    if (difference <= ROUNDING * Math.abs(kept))
      return note(this.findings, 'duplicate', () => `${place} at ${minuteLabel(time)}`);
    this.conflicts++;
    if (difference > FAR_APART * Math.abs(kept)) this.farApart++;
    note(this.findings, 'conflictingDuplicate', () => `${place} at ${minuteLabel(time)}: ${kept} against ${dropped}`);
  }

  get suggestsTwoInstruments(): boolean {
    return this.farApart >= 20 && 2 * this.farApart > this.repeats;
  }
}

/** Keeps the first of the sorted rows that share a time, so that rows added later never displace one. */
export function dropDuplicates(rows: Rows, place: string, tally: DuplicateTally): Rows {
  const { time, value } = rows;
  let kept = 1;
  for (let i = 1; i < time.length; i++) {
    if (time[i] === time[kept - 1]) tally.add(place, time[i], value[kept - 1], value[i]);
    else moveRow(rows, i, kept++);
  }
  return firstRows(rows, kept);
}

/** Turns sorted ticks into minute bars: the last price of each minute, stamped as the file stamps its bars. */
export function toMinutes(rows: Rows, marksEnd: boolean): Rows {
  const { time } = rows;
  let kept = 0;
  for (let i = 0; i < time.length; i++) {
    time[i] = minuteOf(time[i], marksEnd) + (marksEnd ? MINUTE : 0);
    moveRow(rows, i, kept > 0 && time[i] === time[kept - 1] ? kept - 1 : kept++);
  }
  return firstRows(rows, kept);
}
