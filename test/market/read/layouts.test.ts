import { describe, expect, it } from 'vitest';
import { readPrices } from '../../../src/market/read/prices.js';
import { HOUR, MINUTE } from '../../../src/market/time.js';
import { counts, expectRefusal, fixture, fixtureText, iso, rowsOf, scratchFiles, walk } from '../support.js';

const { read } = scratchFiles();
const expected = Object.entries(JSON.parse(fixtureText('expected.json')));
const vendorFile = (name, options?) => readPrices([fixture(`formats/${name}`)], options);

const bars = fixtureText('plain.csv')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));
const clean = bars.map((cells) => [Date.parse(cells[0]), Number(cells[4])]);
const table = (header, line) => `${header}${header && '\n'}${bars.map((cells, i) => line(cells, i)).join('\n')}\n`;

describe("vendors' files", () => {
  it.each(expected.filter(([, item]) => !item.refused))('%s', async (name, item) => {
    const result = await vendorFile(name);
    expect(result.account).toMatchObject({
      rows: item.rows,
      first: item.first ?? `${item.firstDate}T00:00:00.000Z`,
      last: item.last ?? `${item.lastDate}T00:00:00.000Z`,
      firstClose: item.firstClose,
      lastClose: item.lastClose,
    });
    if (item.first) expect(rowsOf(result)).toEqual(clean);
  });

  it.each([
    ['refuse-ambiguous-dates.csv', /ambiguous.*--date-order/],
    ['refuse-negative-price.csv', /line 52 .*-1\.08/],
    ['refuse-returns.csv', /looks like returns/],
    ['refuse-two-instruments.csv', /EURUSD.*USDJPY.*--symbol/],
    ['refuse-error-page.csv', /HTML/],
  ])('%s', (name, cause) => expectRefusal(vendorFile(name), cause));

  it('takes the option that a refusal names', async () => {
    const last = async (dateOrder) => (await vendorFile('refuse-ambiguous-dates.csv', { dateOrder })).account.last;
    expect([await last('dmy'), await last('mdy')]).toEqual(['2024-04-05T00:00:00.000Z', '2024-05-04T00:00:00.000Z']);
    const { account } = await vendorFile('refuse-two-instruments.csv', { symbol: 'usd/jpy' });
    expect(account).toMatchObject({ rows: 100, firstClose: 151.1608, warnings: [] });
    await expectRefusal(vendorFile('refuse-two-instruments.csv', { symbol: 'GBPUSD' }), /no "GBPUSD".*EURUSD/);
  });
});

describe('the clean file, saved another way', () => {
  const plain = fixtureText('plain.csv');
  const compact = (time) => time.replace(/[-:]/g, '');
  const spelled = (locale, options) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone: 'UTC', timeStyle: 'medium', ...options });
    return table('when|close', ([time, , , , close]) => `${format.format(Date.parse(time))}|${close}`);
  };

  it.each([
    ['a byte-order mark', `\ufeff${plain}`],
    ['UTF-16 big-endian without a mark', Buffer.from(plain, 'utf16le').swap16()],
    ['old Mac line ends', plain.replaceAll('\n', '\r')],
    ['no last line end', plain.trim()],
    ['blank rows', plain.replaceAll('\n', '\n,,,,\n \n')],
    ['a title and notes', `sep=,\nEUR/USD, hourly\nExported,2024-05-01\n\n${plain}`],
    ['capitals and padding', plain.toUpperCase().replaceAll(',', ' , ')],
    ['quotes and decimal commas', table('"time","close"', (c) => `"${c[0]}","${c[4].replace('.', ',')}"`)],
    ['spaces between fields', table('', (c) => `${c[0].slice(0, 10)}  ${c[0].slice(11, 16)}   ${c[4]}`)],
    ['reversed columns', table('close,low,high,open,time', (c) => c.toReversed().join())],
    ["R's row names", table('"time","close"', (c, i) => `"${i + 1}",${c[0]},${c[4]}`)],
    ['a note with a comma', table('note,time,close', (c) => `"a ""b"", c",${c[0]},${c[4]}`)],
    ['names in an unknown language', table('Aika,Avaus,Ylin,Alin,Päätös', (c) => c.join())],
    ['names with the instrument', table('Index,EURUSD.Open,EURUSD.High,EURUSD.Low,EURUSD.Close', (c) => c.join())],
    ['a closing time too', table('open_time,close,close_time', (c) => [c[0], c[4], Date.parse(c[0]) + HOUR - 1])],
    ['exponents', table('time,close', (c) => `${c[0]},${Number(c[4]).toExponential()}`)],
    ['epoch nanoseconds', table('ts,price', (c) => `${Date.parse(c[0])}000000,${c[4]}`)],
    ['epochs that change unit', table('ts,price', (c, i) => `${Date.parse(c[0]) * (i < 600 ? 1 : 1000)},${c[4]}`)],
    ['day numbers', table('Date,Close', (c) => `${25569 + Date.parse(c[0]) / (24 * HOUR)},${c[4]}`)],
    [
      'compact times without zeros',
      table('<TICKER>,<DTYYYYMMDD>,<TIME>,<CLOSE>', (c) => [
        'EURUSD',
        compact(c[0]).slice(0, 8),
        Number(compact(c[0]).slice(9, 15)),
        c[4],
      ]),
    ],
    ['month first with AM and PM', spelled('en-US', { dateStyle: 'short' })],
    ['English month names', spelled('en-US', { dateStyle: 'medium' })],
    ['French month names', spelled('fr-FR', { dateStyle: 'medium' })],
    ['a mail date', table('time;close', (c) => `${new Date(c[0]).toUTCString()};${c[4]}`)],
    ['newest first', table('time,close', (_, i) => [bars.at(-1 - i)[0], bars.at(-1 - i)[4]])],
    ['shuffled', table('time,close', (_, i) => [bars[(i * 77) % 720][0], bars[(i * 77) % 720][4]])],
  ])('%s', async (_, content) => {
    const result = await read(content);
    expect(result.account.warnings).toEqual([]);
    expect(rowsOf(result)).toEqual(clean);
  });

  it.each([
    ['"43,250.5"', 43250.5],
    ['"43.250,5"', 43250.5],
    ['"43 250,5"', 43250.5],
    ["$43'250.5", 43250.5],
    ['1.1000100000000002', 1.1000100000000002],
  ])('reads %s', async (cell, price) => {
    expect((await read(`date,close\n2024-01-02,${cell}\n2024-01-03,${cell}\n`)).account.lastClose).toBe(price);
  });
});

describe('what content cannot settle', () => {
  const wide = table('time,EURUSD,USDJPY', (c) => [c[0], c[4], 150]);

  it('asks for the price column of a wide table, and takes it three ways', async () => {
    await expectRefusal(read(wide), /"EURUSD", "USDJPY".*--price-column/);
    for (const options of [{ priceColumn: 'eurusd' }, { priceColumn: '2' }, { symbol: 'EUR/USD' }]) {
      expect(rowsOf(await read(wide, options))).toEqual(clean);
    }
    await expectRefusal(read(wide, { priceColumn: 'GBP' }), /no column "GBP"/);
  });

  it("asks which of yfinance's tickers is meant", async () => {
    const two = table('Price,Close,Close\nTicker,JPY=X,EURUSD=X\nDatetime,,', (c) => [c[0], 150, c[4]]);
    await expectRefusal(read(two), /JPY=X.*--symbol/);
    expect(rowsOf(await read(two, { symbol: 'EURUSD' }))).toEqual(clean);
  });

  it('is not misled by footnotes', async () => {
    const result = await read(fixtureText('plain.csv') + 'Note 1; see page 2\n'.repeat(25));
    expect(rowsOf(result)).toEqual(clean);
    expect(counts(result)).toEqual({ textRow: 25 });
  });

  it('takes the time column that is named', async () => {
    const both = table('time,received,close', (c) => [iso(Date.parse(c[0]) + 5 * HOUR), c[0], c[4]]);
    expect(rowsOf(await read(both, { timeColumn: 'received' }))).toEqual(clean);
  });

  it('does not guess a two-digit year that comes first', async () => {
    const short = table('time,close', (c) => `${c[0].slice(2)},${c[4]}`);
    await expectRefusal(read(short), /--date-order ymd/);
    expect(rowsOf(await read(short, { dateOrder: 'ymd' }))).toEqual(clean);
  });

  it('tells the date order of intraday rows from the way the days follow on', async () => {
    const rows = walk('2024-04-01', '2024-04-05');
    const monthFirst = rows.map(
      ([time, price]) => `04/${iso(time).slice(8, 10)}/2024 ${iso(time).slice(11, 16)},${price}`,
    );
    expect(rowsOf(await read(monthFirst.join('\n')))).toEqual(rows);
  });

  it.each([
    ['', /empty/],
    ['time,close\n', /no rows/],
    [fixtureText('plain.csv').repeat(2) + 'x\n'.repeat(20_000), /Most lines are unreadable/],
    ['{"error": "rate limit"}', /JSON/],
    [table('time,open,high,low', (c) => c.slice(0, 4)), /closing price/],
    [table('close', (c) => c[4]), /--time-column/],
    [table('time,close', (c) => `${c[0]},${c[4].replace('.', ',')}`), /line 2: 3 fields where 2/],
    [`${fixtureText('plain.csv')}close,time,open,high,low\n`, /line 722 .*other columns/],
  ])('refuses what is no table of prices (%#)', (content, cause) => expectRefusal(read(content), cause));
});

describe('ticks', () => {
  const start = Date.parse('2024-03-05T10:00Z');
  const ticks = Array.from({ length: 600 }, (_, i) => [start + 7000 * i + 250, 1 + i / 1e5]);
  const lastOfEachMinute = [...new Map(ticks.map(([time, mid]) => [time - (time % MINUTE), Number(mid.toFixed(5))]))];
  const lines = ticks.map(([time, mid]) => `${iso(time)},${(mid + 1e-4).toFixed(5)},${(mid - 1e-4).toFixed(5)}\n`);

  it.each([
    ['in order', lines],
    ['newest first', lines.toReversed()],
    ['shuffled', lines.map((_, i) => lines[(i * 77) % 600])],
  ])('become the last mid of each minute: %s', async (_, body) => {
    const result = await read(`time,askPrice,bidPrice\n${body.join('')}`);
    expect(rowsOf(result)).toEqual(lastOfEachMinute);
    expect(result.account.files[0]).toMatchObject({ thinned: true, rowsRead: 600 });
    expect(counts(result)).toEqual({});
  });

  it('carry over the side that did not change', async () => {
    const result = await read(
      'time,bid,ask\n2024-03-05 10:00Z,1.0,1.2\n2024-03-05 10:01Z,,1.4\n2024-03-05 10:02Z,1.2,\n',
    );
    expect([...result.series.close]).toEqual([1.1, 1.2, 1.3]);
  });

  it('are not seen in hourly bars that end with a live quote', async () => {
    const { series } = await read(`${fixtureText('plain.csv')}2024-04-12T20:00:12.000Z,1.1,1.1,1.1,1.1\n`);
    expect(series.barMs).toBe(HOUR);
  });
});
