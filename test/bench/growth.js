// Ten times the rows and ten times the folds, on the simulated market.
import { join } from 'node:path';
import { simulateMarket } from '../../dist/src/market/simulate.js';
import { configFlags, scratch, study, table, timed, writeThinned } from './harness.js';

export function run() {
  const market = simulateMarket({ seed: 1, years: 15 });
  const [coarse, fine] = [10, 1].map((step) => writeThinned(market, step, join(scratch, `every-${step}.csv`)));
  const two = ['--workers', '2'];
  const folds = (from) => study([...configFlags({ simulation: { years: 15 } }), '--from', from, ...two]);
  const pairs = {
    'Reading 0.56 and 5.6 million rows': [coarse, fine].map((path) => timed(['inspect', path])),
    'A study of four folds on those rows': [coarse, fine].map((path) =>
      study(['--prices', path, '--from', '2024-Q1', ...two]),
    ),
    'A study of 4 and of 40 folds': ['2024-Q1', '2015-Q1'].map(folds),
  };
  const growth = ([small, large], key, unit) =>
    `${small[key].toFixed(1)} to ${large[key].toFixed(1)} ${unit}: ${(large[key] / small[key]).toFixed(1)} times`;
  table(
    ['Simulated data', 'Time', 'Peak memory'],
    Object.entries(pairs).map(([name, pair]) => [name, growth(pair, 'seconds', 's'), growth(pair, 'megabytes', 'MB')]),
  );
}
