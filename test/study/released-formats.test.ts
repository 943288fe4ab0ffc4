import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { cliJson, scratchFolder, succeed } from '../support/cli.js';
import { expectRelative } from '../support/close.js';
import { readHourly, readJson } from '../support/study.js';

const scratch = scratchFolder();

describe('a folder in format 1', () => {
  const run = join(scratch, 'run');
  let stored;
  beforeAll(() => {
    const input = brotliDecompressSync(readFileSync(new URL('fixtures/format-1.tar.br', import.meta.url)));
    execFileSync('tar', ['-xf', '-', '-C', scratch], { input });
    stored = readHourly(run);
  });

  it('gives its status, report and tables', async () => {
    expect(await cliJson('status', run)).toMatchObject({ state: 'finished' });
    await succeed(['report', run]);
    expect(readFileSync(join(run, 'report.html'), 'utf8')).toContain('2024-Q4');
    await succeed(['export', run]);
    expect(readFileSync(join(run, 'export/hourly.csv'), 'utf8').trim().split('\n')).toHaveLength(
      stored.time.length + 1,
    );
  });

  it('forecasts from the probabilities that it stored', async () => {
    const { layers } = await cliJson('forecast', run);
    for (const timeframe of ['1h', '4h', '1d'])
      expectRelative(layers[timeframe].probabilities.calm, stored[`filtered_${timeframe}_calm`].at(-1), 1e-9);
  });

  it('has models that open as model files', async () => {
    const model = join(scratch, 'model.json');
    writeFileSync(model, JSON.stringify(readJson(run, 'fits.json')[0].model));
    const { stdout } = await succeed(['simulate', '--model', model, '--length', '10']);
    expect(stdout.trim().split('\n')).toHaveLength(11);
  });

  it('resumes from its config and checkpoints, without the price file', async () => {
    const { workload } = await cliJson('resume', run);
    expect(workload.computed).toBe(0);
    expect(readHourly(run)).toMatchObject(stored);
  });
});
