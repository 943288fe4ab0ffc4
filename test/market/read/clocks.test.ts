import { describe, expect, it } from 'vitest';
import { readOptionsSchema } from '../../../src/market/read/options-schema.js';
import { readPrices } from '../../../src/market/read/prices.js';
import { HOUR, MINUTE } from '../../../src/market/time.js';
import { hasRealPrices, realPrices } from '../../support/shared.js';
import { counts, csv, iso, isOpen, rowsOf, scratchFiles, walk, wallClock } from '../support.js';

const { read, save } = scratchFiles();

const inZone =
  (zone, hours = 0) =>
  (time) =>
    iso(Date.parse(`${wallClock(time, zone)}Z`) + hours * HOUR).slice(0, 19);
// America and Europe change their clocks in different weeks of these months.
const spring = walk('2024-02-26', '2024-04-13');
const autumn = walk('2023-10-16', '2023-11-18');

describe('stamps without a zone', () => {
  it.each([
    ['UTC', inZone('UTC')],
    ['UTC-5', inZone('UTC', -5)],
    ['UTC+3', inZone('UTC', 3)],
    ['UTC+5:30', inZone('Asia/Kolkata')],
    ['America/New_York', inZone('America/New_York')],
    ['America/New_York+7', inZone('America/New_York', 7)],
    ['Europe/London', inZone('Europe/London')],
    ['Europe/Berlin', inZone('Europe/Berlin')],
    ['Europe/Athens', inZone('Europe/Athens')],
    ['HistData', inZone('Europe/Berlin', -6)],
  ])('are found to be in %s', async (timezone, stamp) => {
    for (const rows of [spring, autumn]) {
      const result = await read(csv(rows, stamp));
      expect(result.account).toMatchObject({ timezone, warnings: [] });
      expect(rowsOf(result)).toEqual(rows);
      expect(rowsOf(await read(csv(rows, stamp), { timezone }))).toEqual(rows);
    }
  });

  it("follow HistData's change of rule within one file", async () => {
    const rows = walk('2018-10-15', '2019-04-13');
    const stamp = (time) => (time < Date.UTC(2019, 0) ? inZone('America/New_York') : inZone('Europe/Berlin', -6))(time);
    expect(rowsOf(await read(csv(rows, stamp)))).toEqual(rows);
  });

  it('get a clock for each file', async () => {
    const paths = [save(csv(autumn, inZone('America/New_York'))), save(csv(spring, inZone('Europe/Berlin')))];
    const result = await readPrices(paths);
    expect(result.account.timezone).toBe('America/New_York, Europe/Berlin');
    expect(rowsOf(result)).toEqual([...autumn, ...spring]);
  });

  it('are placed by one weekend of minutes that start late and end early', async () => {
    const open = (time) => isOpen(time - 5 * MINUTE) && isOpen(time + 2 * MINUTE);
    const rows = walk('2024-06-07T18:00Z', '2024-06-10T01:00Z', { step: MINUTE, open });
    expect(rowsOf(await read(csv(rows, inZone('America/New_York', 7))))).toEqual(rows);
  });

  it("keep HistData's clock when only the closes fit, as for metals", async () => {
    const rows = spring.filter(([time]) => isOpen(time - HOUR));
    const stamp = (time) => inZone('Europe/Berlin', -6)(time).replace(/[-:]/g, '').replace('T', ' ');
    expect(rowsOf(await read(rows.map(([time, price]) => `${stamp(time)};${price}\n`).join('')))).toEqual(rows);
  });

  it.each([
    ['two weekdays', walk('2024-03-05', '2024-03-07')],
    ['a market that never closes', walk('2024-03-01', '2024-03-20', { open: () => true })],
  ])('are taken as UTC, with a warning, for %s', async (_, rows) => {
    const result = await read(csv(rows, inZone('UTC')));
    expect(rowsOf(result)).toEqual(rows);
    expect(result.account.warnings).toEqual([expect.stringMatching(/UTC was taken.*--timezone/)]);
  });

  it('warn of a clock that changes within a file', async () => {
    const rows = walk('2024-05-06', '2024-08-03');
    const result = await read(csv(rows, (time) => inZone('UTC', time > Date.parse('2024-07-17') ? 3 : 0)(time)));
    expect(result.account.warnings.join()).toMatch(/2 weekends from 2024-07-20 do not fit UTC/);
  });
});

describe('a given zone', () => {
  it('wins, with a warning if the data contradicts it', async () => {
    const result = await read(csv(spring, inZone('America/New_York')), { timezone: 'UTC' });
    expect(result.account.first).toBe('2024-02-25T19:00:00.000Z');
    expect(result.account.warnings.join()).toMatch(/contradict.*--timezone America\/New_York/);
  });

  it('tells the two passes of a repeated hour apart', async () => {
    const rows = walk('2023-11-04', '2023-11-06', { step: 15 * MINUTE, open: () => true });
    for (const order of [rows, rows.toReversed()]) {
      const result = await read(csv(order, inZone('America/New_York')), { timezone: 'America/New_York' });
      expect(rowsOf(result)).toEqual(rows);
    }
  });

  it('leaves stamps with a zone of their own alone', async () => {
    const result = await read(csv(spring), { timezone: 'Asia/Tokyo' });
    expect(rowsOf(result)).toEqual(spring);
    expect(counts(result)).toEqual({ timezoneUnused: 1 });
  });

  it("corrects a broker's time that poses as an epoch", async () => {
    const posing = csv(spring, (time) => Date.parse(`${inZone('America/New_York', 7)(time)}Z`) / 1000);
    expect((await read(posing)).account.warnings.join()).toMatch(/--timezone America\/New_York\+7/);
    expect(rowsOf(await read(posing, { timezone: 'America/New_York+7' }))).toEqual(spring);
  });

  it('is checked in a config', () => {
    expect(readOptionsSchema.safeParse({ timezone: 'Mars/Olympus' }).success).toBe(false);
    expect(readOptionsSchema.parse({ timezone: '-05:00', priceColumn: 5 })).toEqual({
      timezone: '-05:00',
      priceColumn: '5',
    });
  });
});

it('knows a price at the end of its bar, whichever end the file stamps', async () => {
  const atEnd = csv(spring, (time) => iso(time + HOUR));
  const { series, account } = await read(atEnd, { stamps: 'end' });
  expect([...series.time]).toEqual(spring.map(([time]) => time + HOUR));
  expect(account.warnings).toEqual([]);
  expect((await read(atEnd)).account.warnings.join()).toMatch(/--stamps end/);
});

it.skipIf(!hasRealPrices)('puts real EUR/USD on its true clock, and shows its hole in 2023', async () => {
  const files = [2016, 2022, 2023].map((year) => `${realPrices}/DAT_ASCII_EURUSD_M1_${year}.csv`);
  const { series, account } = await readPrices(files, { priceColumn: '4' });
  const lowAt = (minute) => series.close[series.time.indexOf(Date.parse(minute) + MINUTE)];
  expect([lowAt('2016-06-24T03:52Z'), lowAt('2022-09-28T06:59Z')]).toEqual([1.09116, 0.95357]);
  expect(counts({ account }).duplicate).toBe(120);
  expect(account.coverage.at(-1).missingHours).toBeGreaterThan(800);
});
