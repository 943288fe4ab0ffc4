import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, scratchFolder } from '../support/cli.js';

const folder = scratchFolder();

it("writes a finished run's report again", async () => {
  const [config, out] = [join(folder, 'small.json'), join(folder, 'run')];
  const small = { version: 1, trainYears: 1, simulation: { years: 2 }, split: 'fixed', search: { effort: 'quick' } };
  writeFileSync(config, JSON.stringify(small));
  expect(await cli(['run', '--config', config, '--workers', '1', '--out', out])).toMatchObject({ code: 0 });
  const file = join(out, 'report.html');
  rmSync(file);

  const { code, stdout } = await cli(['report', out]);
  expect(code).toBe(0);
  expect(stdout).toContain('report.html');
  const page = readFileSync(file, 'utf8');
  const { baselines } = JSON.parse(readFileSync(join(out, 'scorecard.json'), 'utf8'));
  expect(page).toContain('Simulated data.');
  expect(page).toContain(`<b>${baselines.har.qlikeRatio.toFixed(3)}</b>`);
});

it('refuses a folder that holds no run', async () => {
  const { code, stderr } = await cli(['report', join(folder, 'nothing')]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^volregime: .* is not a run's folder.*\n$/);
});
