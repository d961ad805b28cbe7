import { safeText } from '../render/safe-text.js';
import type { Screen } from '../render/terminal/screen.js';
import { shorten } from '../render/text-width.js';

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

/** The state of slow work. It has nothing to show for the first second. */
export class Progress {
  #work?: { label: string; done: number; total: number };
  #since = 0;
  #timer?: NodeJS.Timeout;

  constructor(private readonly redraw: () => void) {}

  update(label: string, done: number, total: number): void {
    if (done >= total) return this.end();
    if (!this.#work) {
      this.#since = Date.now();
      this.#timer = setInterval(() => this.#visible && this.redraw(), REDRAW_MS).unref();
    }
    this.#work = { label, done, total };
  }

  end(): void {
    const wasVisible = this.#visible;
    clearInterval(this.#timer);
    this.#work = undefined;
    if (wasVisible) this.redraw();
  }

  get #visible(): boolean {
    return this.#work !== undefined && Date.now() - this.#since >= QUIET_MS;
  }

  /** One line that is narrower than the screen, or nothing. */
  text({ width, unicode }: Screen): string {
    if (!this.#work || !this.#visible) return '';
    const { label, done, total } = this.#work;
    const [full, empty] = unicode ? '█░' : '#.';
    const cells = Math.min(BAR_WIDTH, Math.floor(width / 3));
    const bar = full.repeat(Math.floor((cells * done) / total)).padEnd(cells, empty);
    const share = Number.isFinite(total) ? ` ${bar} ${Math.floor((100 * done) / total)}%` : '';
    const tail = `${share} ${Math.floor((Date.now() - this.#since) / 1000)}s`;
    return shorten(safeText(label), width - 1 - tail.length, '...') + tail;
  }
}
