import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DAY, HOUR, isoDate } from '../../src/market/time.js';
import { Random } from '../../src/numerics/random.js';
import { scratchFolder } from '../support/cli.js';
import { SMALL, readHourly, readJson, runStudy, simulatedRows, writePrices } from '../support/study.js';

const scratch = scratchFolder();
const rows = simulatedRows();

/** Inside an hour, inside a 4H bar and inside a day, on both presets' clocks. */
const MOMENT = Date.parse('2024-05-15T14:30Z');

function writeVix(path, lastTrueDate) {
  const random = new Random('vix');
  const lines = Array.from({ length: 730 }, (_, day) => {
    const [date, value] = [Date.UTC(2023, 0, 1) + day * DAY, random.uniform(12, 25)];
    return `${isoDate(date)},${(date <= lastTrueDate ? value : 3 * value).toFixed(2)}`;
  });
  writeFileSync(path, `DATE,CLOSE\n${lines.join('\n')}\n`);
  return path;
}

describe.each(['paper', 'standard'])('no look-ahead in %s', (preset) => {
  it('changes nothing known by a moment, nor the next forecast, when all later prices change', async () => {
    const random = new Random('future');
    let drift = 1;
    const altered = rows.map(([time, price]) => [
      time,
      time > MOMENT ? price * (drift *= 1 + 0.002 * random.normal()) : price,
    ]);
    const study = async (name, prices, lastTrueVix) => {
      const out = join(scratch, `${preset}-${name}`);
      const files = ['--prices', writePrices(`${out}.csv`, prices), '--vix', writeVix(`${out}-vix.csv`, lastTrueVix)];
      await runStudy(out, ...SMALL, ...files, '--preset', preset, '--from', '2024-Q1', '--to', '2024-Q3');
      return { hourly: readHourly(out), fits: readJson(out, 'fits.json') };
    };
    // The day's own VIX close is still to come.
    const [before, after] = [await study('true', rows, Infinity), await study('altered', altered, MOMENT - DAY)];

    const next = before.hourly.time.indexOf(MOMENT + HOUR / 2);
    expect(next).toBeGreaterThan(2000);
    for (const [name, values] of Object.entries(before.hourly)) {
      const known = name.startsWith('forecast_') ? next + 1 : next;
      expect(after.hourly[name].slice(0, known), name).toEqual(values.slice(0, known));
    }
    expect(after.fits.slice(0, 12)).toEqual(before.fits.slice(0, 12));

    // The change is seen as soon as it may be, and by the slower layers only when their bars close.
    const firstChange = (name) =>
      before.hourly.time[before.hourly[name].findIndex((value, t) => value !== after.hourly[name][t])];
    const closes = preset === 'paper' ? ['15T16', '16T00'] : ['15T17', '15T21'];
    expect(firstChange('filtered_1h_calm')).toBe(MOMENT + HOUR / 2);
    expect(firstChange('forecast_variance')).toBe(MOMENT + 1.5 * HOUR);
    expect(['filtered_4h_calm', 'filtered_1d_calm'].map(firstChange)).toEqual(
      closes.map((close) => Date.parse(`2024-05-${close}:00Z`)),
    );
    expect(after.fits[12].logLikelihood).not.toBe(before.fits[12].logLikelihood);
  });
});
