// A bar on a terminal, and plain lines in a log.
import { SingleBar } from 'cli-progress';
import { formatCount, formatDuration } from '../text/numbers.js';
import { notify } from './terminal.js';

const LOG_EVERY_MS = { first: 2000, longest: 60_000 };

export class Progress {
  private readonly start = performance.now();
  private readonly bar?: SingleBar;
  private timer?: NodeJS.Timeout;
  private done = 0;
  private detail = '';
  private growing = false;

  /** `worstCase`, in seconds, is the estimate until there is a better one, and a cap on that. */
  constructor(
    private total: number,
    private readonly noun: string,
    private readonly worstCase = Infinity,
  ) {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb') {
      const format = (_options: unknown, { progress }: { progress: number }): string =>
        `${'█'.repeat(Math.round(24 * progress)).padEnd(24, '░')} ${this.describe()}`;
      // `linewrap` cuts a long line rather than switching off the terminal's wrapping, which a kill would leave off.
      this.bar = new SingleBar({
        format,
        stream: process.stderr,
        fps: 4,
        clearOnComplete: true,
        linewrap: true,
        gracefulExit: false,
      });
      this.bar.start(total, 0);
    } else {
      this.logAfter(LOG_EVERY_MS.first);
    }
  }

  private logAfter(ms: number): void {
    this.timer = setTimeout(() => {
      notify(this.describe());
      this.logAfter(Math.min(LOG_EVERY_MS.longest, 2 * ms));
    }, ms).unref();
  }

  private describe(): string {
    const elapsed = (performance.now() - this.start) / 1000;
    const cap = elapsed < this.worstCase ? this.worstCase - elapsed : Infinity;
    const left = Math.min(this.done > 0 ? (elapsed / this.done) * (this.total - this.done) : Infinity, cap);
    const parts = [
      `${formatCount(this.done)}/${formatCount(this.total)} ${this.noun}`,
      left < Infinity && !this.growing && `about ${formatDuration(Math.ceil(left))} left`,
      this.detail,
    ];
    return parts.filter(Boolean).join(', ');
  }

  /** Adds to the total, which was not known at the start. */
  extend(count: number): void {
    this.total += count;
    this.growing = true;
    this.bar?.setTotal(this.total);
  }

  update(done: number, detail = ''): void {
    this.done = done;
    this.detail = detail;
    this.bar?.update(done);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.bar?.stop();
  }
}
