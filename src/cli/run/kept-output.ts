// Decides which of the text that specs print goes into the report.
import { entryIn, Lines } from '../../base/index.js';
import type { EventData } from '../../report/index.js';
import type { Options } from '../options.js';

const MEGABYTE = 1_000_000;
const FOR_A_FILE = 10 * MEGABYTE;
const FOR_A_RUN = 40 * MEGABYTE;
/** The approximate memory cost of a piece of text, besides its characters. */
const OVERHEAD = 100;
/** How much of the end of stderr is kept in any case, since it may explain a crash. */
const END_OF_STDERR = 16_000;

type Stream = 'stdout' | 'stderr';

/** The fields that the text's event gets: see `Output` in the result tree. */
interface Origin {
  spec?: number;
  held?: true;
}

/** Under `--silent=passed`: what one spec has printed, until its result comes. */
interface Held {
  pieces: [Stream, string][];
  cost: number;
  droppedBytes: number;
}

const costOf = (stream: Stream, text: string): number =>
  text.length + OVERHEAD * (stream === 'stdout' ? 1 : text.split('\n').length - 1);

let keptInRun = 0;

/**
 * Passes on what one process prints, up to a limit for each file and for the run. As under
 * `node --test`, stderr goes on a line at a time.
 */
export class KeptOutput {
  readonly #emit: (stream: Stream, text: string, origin: Origin) => void;
  readonly #silent: Options['silent'];
  /** The held output, by spec id. */
  readonly #held = new Map<number | undefined, Held>();
  readonly #stderr = new Lines();
  #stderrOrigin: Origin = {};
  #kept = 0;
  #droppedBytes = 0;
  #endOfStderr = '';

  constructor(
    emit: (stream: Stream, text: string, origin: Origin) => void,
    silent?: Options['silent'],
  ) {
    this.#emit = emit;
    this.#silent = silent;
  }

  take(stream: Stream, text: string, spec?: number): void {
    if (this.#silent === undefined) this.#keep(stream, text, spec === undefined ? {} : { spec });
    else if (this.#silent === 'all') this.#noteEnd(stream, text);
    else {
      // Each spec has its own limit, so that a noisy passing spec does not use up the room of another.
      const held = entryIn(this.#held, spec, () => ({ pieces: [], cost: 0, droppedBytes: 0 }));
      if (held.cost < FOR_A_FILE) held.pieces.push([stream, text]);
      else {
        held.droppedBytes += Buffer.byteLength(text);
        this.#noteEnd(stream, text);
      }
      held.cost += costOf(stream, text);
    }
  }

  /** Call it with a test's result, just before the formats get the result. */
  endSpec({ spec, todo, details }: EventData): void {
    if (spec === undefined) return;
    // A test that failed only through a subtest has no failure entry under which to show the text.
    const isOwnFailure = details?.error?.failureType !== 'subtestsFailed';
    const hasFailed = details?.error !== undefined && todo === undefined;
    this.#settle(spec, hasFailed && { spec, ...(isOwnFailure && { held: true }) });
    if (this.#stderrOrigin.spec === spec) this.endLine();
  }

  endLine(): void {
    if (this.#stderr.unfinished !== '') this.#pass('stderr', '\n', this.#stderrOrigin);
  }

  /** Call it when the file ends. Returns a notice about the dropped output, if any. */
  end(hasCrashed: boolean, hasFailed: boolean): string | undefined {
    this.#settle(undefined, (hasFailed || hasCrashed) && {});
    if (hasCrashed) for (const spec of this.#held.keys()) this.#settle(spec, {});
    this.endLine();
    if (hasCrashed) this.#pass('stderr', this.#endOfStderr, {});
    this.endLine();
    const dropped = this.#droppedBytes;
    [this.#kept, this.#droppedBytes, this.#endOfStderr] = [0, 0, ''];
    if (dropped === 0) return undefined;
    return (
      `printed ${dropped.toLocaleString('en')} more bytes than the report keeps, which is about ` +
      `${FOR_A_FILE / MEGABYTE} MB for a file and ${FOR_A_RUN / MEGABYTE} MB for a run.`
    );
  }

  #noteEnd(stream: Stream, text: string): void {
    if (stream === 'stderr') this.#endOfStderr = (this.#endOfStderr + text).slice(-END_OF_STDERR);
  }

  /** Passes on the held text of a spec, or drops it if `shownAs` is false. */
  #settle(spec: number | undefined, shownAs: Origin | false): void {
    const held = this.#held.get(spec);
    this.#held.delete(spec);
    if (!held || !shownAs) return;
    for (const [stream, text] of held.pieces) this.#keep(stream, text, shownAs);
    this.#droppedBytes += held.droppedBytes;
  }

  #keep(stream: Stream, text: string, origin: Origin): void {
    if (this.#kept >= FOR_A_FILE || keptInRun >= FOR_A_RUN) {
      this.#droppedBytes += Buffer.byteLength(text);
      this.#noteEnd(stream, text);
      return;
    }
    const cost = costOf(stream, text);
    this.#kept += cost;
    keptInRun += cost;
    this.#pass(stream, text, origin);
  }

  #pass(stream: Stream, text: string, origin: Origin): void {
    if (stream === 'stdout') {
      this.#emit(stream, text, origin);
      return;
    }
    if (origin.spec !== this.#stderrOrigin.spec) this.endLine();
    this.#stderrOrigin = origin;
    for (const line of this.#stderr.take(text)) this.#emit(stream, `${line}\n`, origin);
  }
}
