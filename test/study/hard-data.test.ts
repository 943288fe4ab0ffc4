import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../src/market/time.js';
import { Random } from '../../src/numerics/random.js';
import { cli, scratchFolder } from '../support/cli.js';
import { expectClose } from '../support/close.js';
import { SMALL, readHourly, runStudy, simulatedRows, writePrices } from '../support/study.js';

const scratch = scratchFolder();
const rows = simulatedRows();
const within = (time, from, to) => time > Date.parse(from) && time <= Date.parse(to);

/** Multiplies each step's log return by `factor(time)`. */
function stretched(factor) {
  let price = rows[0][1];
  return rows.map(([time, close], i) => [time, (price *= (close / rows[Math.max(0, i - 1)][1]) ** factor(time))]);
}

function randomWalk(deviationAt, first = 30_000) {
  const random = new Random('walk');
  let price = first;
  return Array.from({ length: 731 * 24 }, (_, t) => [
    Date.UTC(2023, 0, 1, t + 1),
    (price *= Math.exp(deviationAt(t) * random.normal())),
  ]);
}

/** Runs both a training and a test window over the trouble, and checks that every number is finite. */
async function finiteStudy(name, prices, { preset = 'standard', minutes = 15 } = {}) {
  const out = join(scratch, `${name}-${preset}`);
  const file = writePrices(`${out}.csv`, prices, minutes);
  const { warnings } = await runStudy(
    out,
    ...SMALL,
    '--prices',
    file,
    '--preset',
    preset,
    '--from',
    '2024-Q2',
    '--to',
    '2024-Q3',
  );
  const hourly = readHourly(out);
  for (const [column, values] of Object.entries(hourly)) {
    if (typeof values[0] === 'number') expect(values.every(Number.isFinite), column).toBe(true);
  }
  expect(Math.min(...hourly.forecast_variance)).toBeGreaterThan(0);
  expect(readFileSync(join(out, 'fits.json'), 'utf8')).not.toContain('null');
  return { hourly, warnings: warnings.join('\n') };
}

describe.each(['standard', 'paper'])('hard data under %s', (preset) => {
  it('a peg of two months', async () => {
    const { warnings } = await finiteStudy(
      'peg',
      stretched((time) => (within(time, '2024-04-20', '2024-06-20') ? 0 : 1)),
      { preset },
    );
    expect(warnings).toMatch(/flat for \d{4} hours/);
  });

  it('many zero returns', async () => {
    const { warnings } = await finiteStudy(
      'zeros',
      rows.map(([time, price]) => [time, Math.round(price * 400) / 400]),
      { preset },
    );
    expect(warnings).toMatch(/\d\d% of hourly returns are exactly zero/);
  });

  it('an 18% jump in an hour', async () => {
    const shock = Date.parse('2024-05-16T09:30Z');
    const prices = rows.map(([time, price]) => [time, time >= shock ? price * Math.exp(-0.18) : price]);
    const { hourly, warnings } = await finiteStudy('jump', prices, { preset });
    expect(warnings).toMatch(/jumps -1[78]\.\d% in the hour to 2024-05-16T10:00/);
    if (preset === 'paper') return;
    // Forecasts come back to earth: from the fifth day on, and in the next fold, they match what is realised.
    for (const [from, to] of [
      [shock + 5 * DAY, shock + 12 * DAY],
      [Date.parse('2024-07-01'), Infinity],
    ]) {
      const total = (name) =>
        hourly[name].reduce((sum, value, t) => (hourly.time[t] > from && hourly.time[t] <= to ? sum + value : sum), 0);
      expectClose(Math.log(total('forecast_variance') / total('realized_variance')), 0, 0.3);
    }
  });

  it('weeks missing', async () => {
    const { warnings } = await finiteStudy(
      'hole',
      rows.filter(([time]) => !within(time, '2024-05-01', '2024-06-12')),
      { preset },
    );
    expect(warnings).toMatch(/hours missing from 2024-05-01/);
  });
});

describe('other markets', () => {
  it('a window without a crisis, on hourly input that trades at weekends', async () => {
    const { hourly, warnings } = await finiteStudy(
      'crypto',
      randomWalk(() => 0.006),
      { minutes: 60 },
    );
    expect(warnings).toMatch(/no distinct 1h crisis regime/);
    expect(warnings).toMatch(/squared return stands for realised variance/);
    expect(hourly.time).toHaveLength(183 * 24);
    expectClose(hourly.forecast_variance.reduce((a, b) => a + b) / hourly.time.length, 0.36, 0.03);
    // Its days end at UTC midnight.
    const changes = hourly.time.filter(
      (_, t) =>
        t > 0 && hourly.fold[t] === hourly.fold[t - 1] && hourly.filtered_1d_calm[t] !== hourly.filtered_1d_calm[t - 1],
    );
    expect(new Set(changes.map((time) => (time % DAY) / HOUR))).toEqual(new Set([0]));
  });

  it('a whole test quarter missing', async () => {
    const { warnings } = await finiteStudy(
      'quarter',
      rows.filter(([time]) => !within(time, '2024-04-01', '2024-07-01')),
    );
    expect(warnings).toContain('There are no prices in 2024-Q2');
  });

  it.each([
    [
      'a price that is pegged throughout',
      () => stretched((time) => (time < Date.parse('2023-02-01') ? 1 : 0)),
      15,
      /flat or pegged/,
    ],
    ['daily prices', () => rows.filter(([time]) => time % DAY === 0), 1440, /hourly prices or finer.*volregime fit/],
    ['too little history', () => rows.slice(-9000), 15, /Too little history.*needs them from 2023-10-01/],
  ])('refuses %s before any work', async (name, prices, minutes, message) => {
    const out = join(scratch, name);
    const { code, stderr } = await cli([
      'run',
      ...SMALL,
      '--prices',
      writePrices(`${out}.csv`, prices(), minutes),
      '--out',
      out,
    ]);
    expect(code).toBe(2);
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
    expect(existsSync(out)).toBe(false);
  });
});
