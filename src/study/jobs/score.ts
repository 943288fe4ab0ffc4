import type { Evidence } from '../../validation/evidence.js';
import { type Scorecard, type ScorecardPart, scorePart } from '../../validation/scorecard.js';

export function run(part: ScorecardPart, evidence: Evidence): Partial<Scorecard> {
  return scorePart(part, evidence);
}
