// The report keeps what specs print, so there is a limit to it.
import { Lines } from '../../base/index.js';

const MEGABYTE = 1_000_000;
const FOR_A_FILE = 10 * MEGABYTE;
const FOR_A_RUN = 40 * MEGABYTE;
/** What it costs to keep a piece of text, however short. */
const LEAST = 100;
/** How much of the end of stderr is kept in any case, since a crash is told there. */
const END_OF_STDERR = 16_000;

type Stream = 'stdout' | 'stderr';

let keptInRun = 0;

/** Passes on what one file prints until it is too much, and stderr a line at a time, as Node does. */
export class KeptOutput {
  readonly #emit: (stream: Stream, text: string) => void;
  readonly #lines = new Lines();
  #kept = 0;
  #droppedBytes = 0;
  #endOfStderr = '';

  constructor(emit: (stream: Stream, text: string) => void) {
    this.#emit = emit;
  }

  take(stream: Stream, text: string): void {
    if (this.#kept >= FOR_A_FILE || keptInRun >= FOR_A_RUN) {
      this.#droppedBytes += Buffer.byteLength(text);
      if (stream === 'stderr') this.#endOfStderr = (this.#endOfStderr + text).slice(-END_OF_STDERR);
      return;
    }
    const cost = text.length + LEAST * (stream === 'stdout' ? 1 : text.split('\n').length - 1);
    this.#kept += cost;
    keptInRun += cost;
    if (stream === 'stdout') this.#emit(stream, text);
    else this.#takeLines(text);
  }

  endLine(): void {
    if (this.#lines.unfinished !== '') this.#takeLines('\n');
  }

  /** The file is over. Returns what to say of the output that was dropped, if any was. */
  end(hasCrashed: boolean): string | undefined {
    this.endLine();
    if (hasCrashed) this.#takeLines(this.#endOfStderr);
    this.endLine();
    const dropped = this.#droppedBytes;
    [this.#kept, this.#droppedBytes, this.#endOfStderr] = [0, 0, ''];
    if (dropped === 0) return undefined;
    return (
      `printed ${dropped.toLocaleString('en')} more bytes than the report keeps, which is about ` +
      `${FOR_A_FILE / MEGABYTE} MB for a file and ${FOR_A_RUN / MEGABYTE} MB for a run.`
    );
  }

  #takeLines(text: string): void {
    for (const line of this.#lines.take(text)) this.#emit('stderr', `${line}\n`);
  }
}
