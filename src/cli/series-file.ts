import type { Options } from 'yargs';
import { InputError } from '../errors.js';
import { percentReturn } from '../market/hours.js';
import { tabulate } from '../numerics/columns.js';
import { warn } from './output.js';
import { readFlags, readOptionsFrom } from './read-flags.js';

/** The flags of `fit` and `filter` that say what their file holds. */
export const seriesFlags = {
  returns: { type: 'boolean', describe: 'The file holds returns, not prices; it needs no time column' },
  driver: { type: 'string', requiresArg: true, describe: 'Column that drives time-varying transitions' },
  'driver-lag': {
    type: 'number',
    choices: [0, 1],
    describe: "1 (default): a row's driver moves the chain into the next row. 0: it is lagged already",
  },
  ...readFlags,
} as const satisfies Record<string, Options>;

export interface DriverColumn {
  column: string;
  lag: number;
}

export interface SeriesFile {
  returns: Float64Array;
  /** Aligned so that entry t moves the chain into row t. */
  driver?: Float64Array;
  /** Each return's stamp, where the file has times. */
  time?: Float64Array;
}

export function driverColumn(
  argv: { driver?: string; driverLag?: number },
  saved?: DriverColumn,
): DriverColumn | undefined {
  const column = argv.driver ?? saved?.column;
  if (column === undefined && argv.driverLag !== undefined) throw new InputError('--driver-lag needs --driver COLUMN.');
  return column === undefined ? undefined : { column, lag: argv.driverLag ?? saved?.lag ?? 1 };
}

const toReturns = (prices: Float64Array): Float64Array =>
  tabulate(Math.max(0, prices.length - 1), (t) => percentReturn(prices[t], prices[t + 1]));

/** Prices become log returns in percent, from row to row. */
export async function readSeries(
  path: string,
  argv: Record<string, unknown>,
  driver?: DriverColumn,
): Promise<SeriesFile> {
  const options = readOptionsFrom(argv);
  if (!argv.returns && !driver) {
    const { series, account } = await (await import('../market/read/prices.js')).readPrices([path], options);
    account.warnings.forEach(warn);
    const toStamp = account.stamps === 'start' ? account.barMs : 0;
    return { returns: toReturns(series.close), time: series.time.slice(1).map((end) => end - toStamp) };
  }
  const { readNumericColumns } = await import('../market/read/columns.js');
  const columns = await readNumericColumns(
    path,
    { values: argv.returns ? 'returns' : 'prices', driver: driver?.column },
    options,
  );
  columns.warnings.forEach(warn);
  // The first row has no return if it is a price, and no driver before it if that is lagged.
  const skipped = !argv.returns || driver?.lag ? 1 : 0;
  return {
    returns: argv.returns ? columns.values.subarray(skipped) : toReturns(columns.values),
    driver: columns.driver?.subarray(skipped - (driver?.lag ?? 0)),
    time: columns.time?.subarray(skipped),
  };
}
