import { SingleBar } from 'cli-progress';
import type { Progress } from '../engine/coordinator.js';
import { notify } from './output.js';

const PLAIN_LINE_EVERY_MS = 5000;

function timeLeft({ secondsLeft }: Progress): string {
  if (secondsLeft === undefined) return '';
  return secondsLeft < 100 ? `, ${Math.ceil(secondsLeft)} s left` : `, ${Math.round(secondsLeft / 60)} min left`;
}

/** A bar on a terminal. Elsewhere, a plain line every few seconds. */
export class ProgressDisplay {
  private readonly bar = new SingleBar({
    format: '{stage} [{bar}] {value}/{total} {unit}{left}',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  private stage?: string;
  private lastLine = performance.now();

  constructor(private readonly unit = 'jobs') {}

  update(progress: Progress): void {
    const { stage, done, total } = progress;
    if (process.stderr.isTTY) {
      if (stage === this.stage) return this.bar.update(done, { left: timeLeft(progress) });
      this.clear();
      this.stage = stage;
      this.bar.start(total, done, { stage, unit: this.unit, left: '' });
    } else if (performance.now() - this.lastLine > PLAIN_LINE_EVERY_MS) {
      this.lastLine = performance.now();
      notify(`${stage}: ${done}/${total} ${this.unit}${timeLeft(progress)}`);
    }
  }

  /** A way to say things that first makes room for them. */
  above(say: (message: string) => void): (message: string) => void {
    return (message) => {
      this.clear();
      say(message);
    };
  }

  /** Makes room for other output. The next update draws the bar again. */
  clear(): void {
    this.bar.stop();
    this.stage = undefined;
  }
}
