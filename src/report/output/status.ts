import { timers, util } from '../../base/index.js';
import { escapeLine } from '../text/escape.js';

/** In milliseconds. */
const INTERVAL = 250;
const ERASE_LINE = '\r\x1b[K';
const UP = '\x1b[A';

type Write = (text: string | Uint8Array, ...rest: unknown[]) => boolean;

export const isTerminal = (stream: NodeJS.WriteStream | undefined): stream is NodeJS.WriteStream =>
  stream?.isTTY === true && process.env.TERM !== 'dumb';

/** Cuts a line so that it cannot wrap. Any character beyond Latin script may be two columns wide. */
function fitted(line: string, columns: number): string {
  let [kept, width] = ['', 0];
  for (const character of escapeLine(line)) {
    if ((width += character < '\u0300' ? 1 : 2) >= columns) break;
    kept += character;
  }
  return kept;
}

/**
 * Lines at the foot of a terminal that show how a run is going. They are erased before anything
 * else is written, and drawn again below it, so nothing of them stays.
 */
export class StatusLines {
  readonly #terminal: NodeJS.WriteStream;
  readonly #describe: () => string[];
  readonly #paint: (line: string, isLast: boolean) => string;
  readonly #write: Write;
  readonly #timer: NodeJS.Timeout;
  readonly #unwrap: (() => void)[];
  #drawn = '';
  #eraser = '';
  /** What the report has written on the cursor's line, such as a row of dots. */
  #unfinished = '';

  constructor(
    terminal: NodeJS.WriteStream,
    describe: () => string[],
    paint: (line: string, isLast: boolean) => string = (line) => line,
  ) {
    this.#terminal = terminal;
    this.#describe = describe;
    this.#paint = paint;
    this.#write = terminal.write.bind(terminal) as Write;
    this.#unwrap = [process.stdout, process.stderr]
      .filter(isTerminal)
      .map((stream) => this.#wrap(stream));
    this.#timer = timers.setInterval(this.draw.bind(this), INTERVAL).unref();
    this.draw();
  }

  draw(): void {
    const columns = this.#terminal.columns || 80;
    const column = this.#unfinished.length % columns;
    // The cursor can only be put back if its column is known.
    if (this.#unfinished !== '' && (column === 0 || /[^ -~]/.test(this.#unfinished))) return;
    // A line that has scrolled off the screen could not be erased.
    const lines = this.#describe().slice(-Math.max(1, (this.#terminal.rows || 24) - 2));
    const text = lines
      .map((line, at) => this.#paint(fitted(line, columns), at === lines.length - 1))
      .join('\n');
    if (text === this.#drawn) return;
    if (text === '') {
      this.#erase();
      return;
    }
    this.#write(this.#eraser + (column > 0 ? '\n' : '') + text);
    const back = column > 0 ? `${UP}\x1b[${column}C` : '';
    this.#eraser = lines.map(() => ERASE_LINE).join(UP) + back;
    this.#drawn = text;
  }

  stop(): void {
    timers.clearInterval(this.#timer);
    for (const unwrap of this.#unwrap.splice(0)) unwrap();
    this.#erase();
  }

  #erase(): void {
    if (this.#eraser !== '') this.#write(this.#eraser);
    this.#drawn = this.#eraser = '';
  }

  /** Wraps `write` to erase and redraw the status lines, since formats, the watchdog and reporters all print. */
  #wrap(stream: NodeJS.WriteStream): () => void {
    const write = stream.write.bind(stream) as Write;
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      this.#erase();
      const result = write(chunk, ...rest);
      const text =
        this.#unfinished + (typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
      this.#unfinished = util.stripVTControlCharacters(text.slice(text.lastIndexOf('\n') + 1));
      this.draw();
      return result;
    };
    return () => (stream.write = write);
  }
}
