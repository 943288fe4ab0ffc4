import type { WeeklyProfile } from '../../signals/profile.js';
import type { Fold } from '../folds.js';
import type { Market } from '../market.js';
import { trainingProfile } from '../window.js';

export function run(fold: Fold, market: Market): WeeklyProfile {
  return trainingProfile(market, fold, 'realized');
}
