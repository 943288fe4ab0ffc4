import { MINUTE } from '../time.js';

/** The usual spacing of ascending times, in whole minutes: the smallest step that is common. 0 if there is no step. */
export function usualSpacing(time: Float64Array): number {
  const counts = new Map<number, number>();
  let runStep = 0;
  let runLength = 0;
  const endRun = (): void => {
    const minutes = Math.max(1, Math.round(runStep / MINUTE));
    if (runStep > 0) counts.set(minutes, (counts.get(minutes) ?? 0) + runLength);
  };
  for (let i = 1; i < time.length; i++) {
    const step = time[i] - time[i - 1];
    if (step !== runStep) {
      endRun();
      runStep = step;
      runLength = 0;
    }
    runLength++;
  }
  endRun();
  const most = [...counts.values()].reduce((top, count) => Math.max(top, count), 0);
  const common = [...counts].filter(([, count]) => 4 * count >= most).map(([minutes]) => minutes);
  return common.length === 0 ? 0 : common.reduce((least, minutes) => Math.min(least, minutes)) * MINUTE;
}
