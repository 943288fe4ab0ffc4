/** Stands in for a statistic that the data cannot give. Its one key holds the reason. */
interface NotAvailable {
  notAvailable: string;
}

export type Stat<T = number> = T | NotAvailable;

export function notAvailable(reason: string): NotAvailable {
  return { notAvailable: reason };
}

export function isAvailable<T>(stat: Stat<T>): stat is T {
  return !(typeof stat === 'object' && stat !== null && 'notAvailable' in stat);
}

export function finite(value: number, reasonIfNot: string): Stat {
  return Number.isFinite(value) ? value : notAvailable(reasonIfNot);
}

/** Derives one statistic from another, passing on the reason when there is none. */
export function derive<T, U>(stat: Stat<T>, from: (value: T) => Stat<U>): Stat<U> {
  return isAvailable(stat) ? from(stat) : stat;
}

/** All of the statistics, or the reason for the first that is missing. */
export function allOf<T>(stats: Stat<T>[]): Stat<T[]> {
  return (stats.find((stat) => !isAvailable(stat)) as NotAvailable | undefined) ?? (stats as T[]);
}

export function tooFew(found: number, needed: number, what = 'bars'): NotAvailable {
  return notAvailable(`needs ${needed} ${what}, has ${found}`);
}

export interface TestResult {
  statistic: number;
  pValue: number;
}

export function pValueOf(test: Stat<TestResult>): Stat {
  return derive(test, (result) => result.pValue);
}
