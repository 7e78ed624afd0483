import { timers } from '../../base/index.js';
import { escapeLine } from '../text/escape.js';

const INTERVAL = 500;
const ERASE = '\r\x1b[K';

/** A line on a terminal that shows a quiet run to be alive, and gives way to the report. */
export class Progress {
  readonly #timer: NodeJS.Timeout;
  #isDrawn = false;
  #isAtLineStart = true;

  /** `describe` gives nothing while there is nothing to show. */
  constructor(terminal: NodeJS.WriteStream, describe: () => string | undefined) {
    this.#timer = timers
      .setInterval(() => {
        const text = describe();
        if (text === undefined || !this.#isAtLineStart) return;
        // A line that wraps could not be erased, and some characters are two columns wide.
        const narrow = escapeLine(text).replace(/[^ -~]/gu, '?');
        terminal.write(ERASE + narrow.slice(0, (terminal.columns || 80) - 1));
        this.#isDrawn = true;
      }, INTERVAL)
      .unref();
  }

  /** The report's next text, preceded by what erases the line. */
  before(text: string): string {
    const erase = this.#isDrawn ? ERASE : '';
    this.#isDrawn = false;
    if (text !== '') this.#isAtLineStart = text.endsWith('\n');
    return erase + text;
  }

  stop(): void {
    timers.clearInterval(this.#timer);
  }
}
