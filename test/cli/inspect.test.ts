import { expect, it } from 'vitest';
import { csv, fixture, scratchFiles, walk } from '../market/support.js';
import { cli } from '../support/cli.js';

const { save } = scratchFiles();

it('prints one JSON document', async () => {
  const { code, stdout } = await cli(['inspect', fixture('formats/mt4.csv'), '--json']);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    rows: 720,
    first: '2024-03-03T22:00:00.000Z',
    timezone: 'America/New_York+7',
    warnings: [],
    folds: [],
  });
});

it('shows layout, clock, bar size, coverage, problems and folds', async () => {
  const path = save(csv(walk('2022-01-03', '2023-07-01').toSpliced(30, 5)));
  const { stdout } = await cli(['inspect', path, '--train-years', '1']);
  for (const part of [
    /price from "close"/,
    /Clock: UTC/,
    /Bar size +1 hour/,
    /2022 .* 5\n/,
    /5 hours missing/,
    /2023-Q1 to 2023-Q2/,
  ]) {
    expect(stdout).toMatch(part);
  }
});

it('points daily data to fit', async () => {
  expect((await cli(['inspect', fixture('formats/yahoo.csv')])).stdout).toMatch(/an hour or less.*volregime fit/);
});

it("keeps a file's control characters from the terminal", async () => {
  const path = save(`${csv(walk('2024-03-04', '2024-03-09'))}note \x1b[2J\n`, 'a\x1b[31m.csv');
  const { stdout } = await cli(['inspect', path]);
  expect(stdout).toContain('\\u001b[2J');
  expect(stdout).not.toContain('\x1b');
});

it.each([
  [['refuse-returns.csv'], /returns/],
  [['plain.csv', '--timezone', 'Mars/Olympus'], /not a time zone/],
  [['plain.csv', '--symbol', 'a', '--symbol', 'b'], /more than once/],
  [['plain.csv', '--train-years', 'abc'], /whole number/],
])('exits 2 with one line for %j', async ([name, ...flags], cause) => {
  const { code, stdout, stderr } = await cli(['inspect', fixture(`formats/${name}`), ...flags]);
  expect({ code, stdout, lines: stderr.trim().split('\n').length }).toEqual({ code: 2, stdout: '', lines: 1 });
  expect(stderr).toMatch(cause);
});
