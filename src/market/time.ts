export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

export const TIMEFRAMES = ['1h', '4h', '1d'] as const;
export type Timeframe = (typeof TIMEFRAMES)[number];
export const TIMEFRAME_HOURS: Record<Timeframe, number> = { '1h': 1, '4h': 4, '1d': 24 };

export function perTimeframe<T>(make: (timeframe: Timeframe) => T): Record<Timeframe, T> {
  return { '1h': make('1h'), '4h': make('4h'), '1d': make('1d') };
}

export const yearOf = (time: number): number => new Date(time).getUTCFullYear();

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

export function isoDate(time: number): string {
  return isoTime(time).slice(0, 10);
}

/** Hours since Sunday 00:00 (0 to 167) of a time on any clock. */
export function hourOfWeek(time: number): number {
  const epochIsThursday = 4 * 24;
  return (((Math.floor(time / HOUR) + epochIsThursday) % 168) + 168) % 168;
}
