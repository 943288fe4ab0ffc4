// Runs the paper's two studies on the real data and writes their figures into docs/replication.md.
// Usage: node test/bench/replication.js [more flags for `run`, such as --vix FILE --yield10y FILE]
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { replicationTables } from './replication-tables.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const page = join(root, 'docs/replication.md');
const BLOCK = /(<!-- generated: start -->)[^]*(<!-- generated: end -->)/;

function study(name, flags) {
  const out = join(root, 'out', name);
  const prices = process.argv.includes('--prices') ? [] : ['--prices', join(root, 'data/eurusd')];
  const args = ['run', '--preset', 'paper', '--from', '2021-Q1', ...flags, ...prices, ...process.argv.slice(2)];
  execFileSync(process.execPath, [join(root, 'bin/volregime.js'), ...args, '--out', out], { stdio: ['ignore', 2, 2] });
  return JSON.parse(readFileSync(join(out, 'scorecard.json'), 'utf8'));
}

const walkForward = study('replication-walk-forward', ['--to', '2024-Q4']);
const fixedSplit = study('replication-fixed-split', ['--split', 'fixed', '--train-years', '6']);
const tables = replicationTables(fixedSplit, walkForward);
const text = readFileSync(page, 'utf8').replace(BLOCK, (_, start, end) => `${start}\n\n${tables}\n\n${end}`);
writeFileSync(page, await format(text, { ...(await resolveConfig(page)), filepath: page }));
console.log(`Wrote ${page}`);
