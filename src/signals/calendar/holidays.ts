import { DAY, yearOf } from '../../market/time.js';

/** Holidays of one group are taken to move a market alike. */
export const HOLIDAY_GROUPS = [
  'us-holiday',
  'us-bond-holiday',
  'after-thanksgiving',
  'uk-holiday',
  'may-day',
  'good-friday',
  'easter-monday',
  'christmas-or-new-year',
  'made-up-day',
  'eve',
  'day-after',
  'last-days',
  'first-days',
] as const;
export type HolidayGroup = (typeof HOLIDAY_GROUPS)[number];

export interface Holiday {
  name: string;
  group: HolidayGroup;
  /** Days since 1970. */
  day: number;
}

const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

export const dayOf = (year: number, month: number, date: number): number => Date.UTC(year, month - 1, date) / DAY;
export const weekdayOf = (day: number): number => (((day + THURSDAY) % 7) + 7) % 7;
export const isWeekend = (day: number): boolean => weekdayOf(day) === SATURDAY || weekdayOf(day) === SUNDAY;
const onOrAfter = (day: number, weekday: number): number => day + ((weekday - weekdayOf(day) + 7) % 7);

/** The US takes the Friday before a Saturday, and the Monday after a Sunday. */
const observed = (day: number): number => day + Number(weekdayOf(day) === SUNDAY) - Number(weekdayOf(day) === SATURDAY);

/** By the Gregorian computus, in Meeus's form. */
export function easterSunday(year: number): number {
  const [golden, century, rest] = [year % 19, Math.floor(year / 100), year % 100];
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const epact = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(rest / 4) - epact - (rest % 4)) % 7;
  const late = Math.floor((golden + 11 * epact + 22 * toSunday) / 451);
  return dayOf(year, 3, 22) + epact + toSunday - 7 * late;
}

/** A day has one name: the first that claims it. */
export function holidaysOf(year: number): Holiday[] {
  const on = (month: number, date: number): number => dayOf(year, month, date);
  const monday = (month: number, from: number): number => onOrAfter(on(month, from), MONDAY);
  const madeUp = (day: number): number | undefined => (isWeekend(day) ? onOrAfter(day, MONDAY) : undefined);
  const thanksgiving = onOrAfter(on(11, 22), THURSDAY);
  const rules: [name: string, group: HolidayGroup, day: number | undefined][] = [
    ['new-year', 'christmas-or-new-year', on(1, 1)],
    ['christmas', 'christmas-or-new-year', on(12, 25)],
    [`new-year-monday-${weekdayOf(on(1, 1))}`, 'made-up-day', madeUp(on(1, 1))],
    [`christmas-monday-${weekdayOf(on(12, 25))}`, 'made-up-day', madeUp(on(12, 25))],
    ['good-friday', 'good-friday', easterSunday(year) - 2],
    ['easter-monday', 'easter-monday', easterSunday(year) + 1],
    ['king', 'us-holiday', monday(1, 15)],
    ['presidents', 'us-holiday', monday(2, 15)],
    ['memorial', 'us-holiday', monday(5, 25)],
    ['juneteenth', 'us-holiday', year >= 2022 ? observed(on(6, 19)) : undefined],
    ['independence', 'us-holiday', observed(on(7, 4))],
    ['labor', 'us-holiday', monday(9, 1)],
    ['thanksgiving', 'us-holiday', thanksgiving],
    ['after-thanksgiving', 'after-thanksgiving', thanksgiving + 1],
    ['columbus', 'us-bond-holiday', monday(10, 8)],
    ['veterans', 'us-bond-holiday', observed(on(11, 11))],
    ['may-day', 'may-day', on(5, 1)],
    ['uk-may', 'uk-holiday', monday(5, 1)],
    ['uk-summer', 'uk-holiday', monday(8, 25)],
    ['christmas-eve', 'eve', on(12, 24)],
    ['new-years-eve', 'eve', on(12, 31)],
    ['boxing-day', 'day-after', on(12, 26)],
    ['2-january', 'day-after', on(1, 2)],
    ['3-january', 'first-days', on(1, 3)],
    ...[23, 27, 28, 29, 30].map((date): (typeof rules)[number] => [`${date}-december`, 'last-days', on(12, date)]),
  ];
  return rules
    .flatMap(([name, group, day]) => (day === undefined ? [] : { name, group, day }))
    .filter(({ day }, index, all) => all.findIndex((other) => other.day === day) === index);
}

export function holidaysBetween(firstDay: number, lastDay: number): Map<number, Holiday> {
  const byDay = new Map<number, Holiday>();
  for (let year = yearOf(firstDay * DAY); year <= yearOf(lastDay * DAY); year++)
    for (const holiday of holidaysOf(year)) byDay.set(holiday.day, holiday);
  return byDay;
}

/** The month's last weekday, when funds rebalance at London's 16:00 fix. */
export function isMonthEnd(day: number): boolean {
  if (isWeekend(day)) return false;
  const next = isWeekend(day + 1) ? day + 3 : day + 1;
  return new Date(next * DAY).getUTCMonth() !== new Date(day * DAY).getUTCMonth();
}
