import { InputError } from '../../../errors.js';
import { countAtMost } from '../../../numerics/moments.js';
import { barStretches } from '../time/bar-stretches.js';
import { refuseDaysAmongHours, spansOf, stretchesOfSpans, withoutCoveredBars } from './mixed-sizes.js';
import { DuplicateTally } from './duplicates.js';
import type { Jump, PriceFile } from '../cleaned-file.js';
import type { Findings } from '../problems.js';
import { CHANGE_OF_UNIT, usualMove } from './spikes.js';
import { symbolKey } from '../layout/symbol-filter.js';
import { printable, quotedList } from '../../../text/wording.js';

/** A jump between files is named if it is this large, and this many times what the pause between them explains. */
const SMALLEST_JUMP = 0.05;
const TIMES_USUAL = 10;

/** Joins cleaned files in order of time, whatever order they come in. Where they overlap, the earlier file wins. */
export function joinFiles(unordered: PriceFile[], marksEnd: boolean): PriceFile {
  if (unordered.length === 1) return unordered[0];
  const start = (file: PriceFile): number => file.stamp[0] ?? Number.MAX_VALUE;
  const inOrder = (some: PriceFile[]): PriceFile[] =>
    some.toSorted((a, b) => start(a) - start(b) || (a.path < b.path ? -1 : 1));
  const whole = inOrder(unordered);
  checkOneInstrument(whole);
  refuseDaysAmongHours(whole);
  const spans = spansOf(whole);
  const seams: Findings = {};
  const files = inOrder(whole.map((file) => withoutCoveredBars(file, spans, marksEnd, seams)));
  const jumps = files.flatMap((file) => file.jumps);

  const room = files.reduce((total, file) => total + file.stamp.length, 0);
  // One block, since glibc gives back a freed one of over 32 MB, but hoards twice the size of any smaller.
  const both = new Float64Array(2 * room);
  const [stamp, close] = [both.subarray(0, room), both.subarray(room)];
  let count = 0;
  let previous = files[0];
  for (const file of files.filter((candidate) => candidate.stamp.length > 0)) {
    const untouched = countAtMost(stamp.subarray(0, count), file.stamp[0] - 1);
    const names = `${printable(previous.path)} and ${printable(file.path)}`;
    if (count > 0 && untouched === count) jumps.push(...jumpBetween(previous, file, names));
    const tail = { stamp: stamp.slice(untouched, count), close: close.slice(untouched, count) };
    count = interleave(tail, file, { stamp, close }, untouched, names, seams);
    if (stamp[count - 1] === file.stamp[file.stamp.length - 1]) previous = file;
  }
  const joined = stamp.subarray(0, count);
  return {
    path: files[0].path,
    stamp: joined,
    close: close.subarray(0, count),
    stretches: spans.length > 0 ? stretchesOfSpans(joined, spans) : barStretches(joined, marksEnd),
    jumps,
    tradedSaturdays: [...new Set(files.flatMap((file) => file.tradedSaturdays))],
    accounts: files.flatMap((file) => file.accounts),
    findings: [...files.flatMap((file) => file.findings), seams],
  };
}

type Columns = Pick<PriceFile, 'stamp' | 'close'>;

/** Writes both in order of time into `joined` from `start`, and returns the new end. */
function interleave(
  earlier: Columns,
  later: Columns,
  joined: Columns,
  start: number,
  names: string,
  findings: Findings,
): number {
  const tally = new DuplicateTally(findings);
  let at = start;
  let j = 0;
  for (let i = 0; i < earlier.stamp.length; i++) {
    for (; j < later.stamp.length && later.stamp[j] <= earlier.stamp[i]; j++) {
      if (later.stamp[j] === earlier.stamp[i]) tally.add(names, later.stamp[j], earlier.close[i], later.close[j]);
      else {
        joined.stamp[at] = later.stamp[j];
        joined.close[at++] = later.close[j];
      }
    }
    joined.stamp[at] = earlier.stamp[i];
    joined.close[at++] = earlier.close[i];
  }
  if (tally.suggestsTwoInstruments) {
    throw new InputError(
      `${names} give far different prices for the same times. Name the files of one instrument, in one unit.`,
    );
  }
  joined.stamp.set(later.stamp.subarray(j), at);
  joined.close.set(later.close.subarray(j), at);
  return at + later.stamp.length - j;
}

function jumpBetween(earlier: PriceFile, later: PriceFile, names: string): Jump[] {
  const end = earlier.close.length;
  const [before, after] = [earlier.close[end - 1], later.close[0]];
  const bars = (later.stamp[0] - earlier.stamp[end - 1]) / (earlier.stretches.at(-1)!.barMs || 1);
  const explained = TIMES_USUAL * usualMove(earlier.close, end - 500, end) * Math.sqrt(bars);
  const isJump = Math.abs(Math.log(after / before)) > Math.min(CHANGE_OF_UNIT, Math.max(SMALLEST_JUMP, explained));
  return isJump ? [{ stamp: later.stamp[0], description: `between ${names}: ${after} after ${before}` }] : [];
}

function checkOneInstrument(files: PriceFile[]): void {
  const symbols = files.flatMap((file) => file.accounts.flatMap(({ symbol }) => symbol ?? []));
  const distinct = [...new Map(symbols.map((symbol) => [symbolKey(symbol), symbol])).values()];
  if (distinct.length > 1) {
    throw new InputError(`The files hold several instruments: ${quotedList(distinct)}. Name the files of one.`);
  }
}
