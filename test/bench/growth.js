// Ten and a hundred times the rows, and ten times the folds, on the simulated market.
import { join } from 'node:path';
import { writeWhole } from '../../dist/src/files/disk.js';
import { simulateMarket } from '../../dist/src/market/simulate.js';
import { configFlags, scratch, study, table, timed, writeThinned } from './harness.js';

/** Ten prices a minute, on the line from one close to the next. */
function* ticksOf({ time, close }) {
  yield 'time,price\n';
  for (let i = 1; i < time.length; i++) {
    for (let tick = 9; tick >= 0; tick--) {
      const price = close[i] + ((close[i - 1] - close[i]) * tick) / 10;
      yield `${time[i] - 3000 - 6000 * tick},${price.toFixed(6)}\n`;
    }
  }
}

export function run() {
  const market = simulateMarket({ seed: 1, years: 15 });
  const [coarse, fine] = [10, 1].map((step) => writeThinned(market, step, join(scratch, `every-${step}.csv`)));
  const ticks = join(scratch, 'ticks.csv');
  writeWhole(ticks, ticksOf(market));
  const two = ['--workers', '2'];
  const folds = (from) => study([...configFlags({ simulation: { years: 15 } }), '--from', from, ...two]);
  const studies = [coarse, fine, ticks].map((path) => study(['--prices', path, '--from', '2024-Q1', ...two]));
  const pairs = {
    'Reading 0.56 and 5.6 million rows': [coarse, fine].map((path) => timed(['inspect', path])),
    'A study of four folds on those rows': studies.slice(0, 2),
    'The same on 5.6 million minutes and 56 million ticks': studies.slice(1),
    'A study of 4 and of 40 folds': ['2024-Q1', '2015-Q1'].map(folds),
  };
  const growth = ([small, large], key, unit) =>
    `${small[key].toFixed(1)} to ${large[key].toFixed(1)} ${unit}: ${(large[key] / small[key]).toFixed(1)} times`;
  table(
    ['Simulated data', 'Time', 'Peak memory'],
    Object.entries(pairs).map(([name, pair]) => [name, growth(pair, 'seconds', 's'), growth(pair, 'megabytes', 'MB')]),
  );
}
