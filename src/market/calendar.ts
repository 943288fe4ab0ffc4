import { HOUR, hourOfWeek } from './time.js';
import { NEW_YORK, zoneOffset } from './zone.js';

/** Where days and 4H bars end: at UTC midnight, or at 17:00 in New York, where the FX day does. */
export type DayEnd = 'utc' | 'new-york';

const FX_DAY_STARTS_EARLY = 7 * HOUR;
const SATURDAY = 6 * 24;
const MONDAY = 24;

/** The offset from UTC of a clock on which the day ends at midnight. */
export function dayClock(dayEnd: DayEnd): (utc: number) => number {
  const newYork = zoneOffset(NEW_YORK);
  return dayEnd === 'utc' ? () => 0 : (utc) => newYork(utc) + FX_DAY_STARTS_EARLY;
}

/** From Friday to Sunday, at 17:00 in New York. Its clocks change within that span. */
export function isFxWeekend(time: number): boolean {
  const hour = hourOfWeek(time + zoneOffset(NEW_YORK)(time) + FX_DAY_STARTS_EARLY);
  return hour >= SATURDAY || hour < MONDAY;
}
