import { mean } from '../numerics/moments.js';
import { type Stat, finite, tooFew } from './stat.js';

const MIN_BARS = 30;

/** The lag-1 autocorrelation of squared returns: how strongly large moves cluster. */
export function clustering(returns: Float64Array): Stat {
  if (returns.length < MIN_BARS) return tooFew(returns.length, MIN_BARS);
  const squares = returns.map((value) => value * value);
  const centre = mean(squares);
  let lagged = 0;
  let total = 0;
  for (let t = 0; t < squares.length; t++) {
    total += (squares[t] - centre) ** 2;
    if (t > 0) lagged += (squares[t] - centre) * (squares[t - 1] - centre);
  }
  return finite(lagged / total, 'the squared returns never vary');
}
