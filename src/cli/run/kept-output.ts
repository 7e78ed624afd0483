// Decides which of the text that specs print goes into the report.
import { entryIn, Lines } from '../../base/index.js';
import type { RunnerEvent } from '../../report/index.js';
import type { Options } from '../options.js';

const MEGABYTE = 1_000_000;
const FOR_A_FILE = 10 * MEGABYTE;
const FOR_A_RUN = 40 * MEGABYTE;
/** The memory that a piece of text takes, however short it is. */
const OVERHEAD = 100;
/** How much of the end of stderr is kept in any case, since it may explain a crash. */
const END_OF_STDERR = 16_000;

type Stream = 'stdout' | 'stderr';

/** The fields that the text's event gets: see `Output` in the result tree. */
interface Origin {
  spec?: number;
  held?: true;
}

interface Piece {
  stream: Stream;
  text: string;
  cost: number;
}

let keptInRun = 0;

/**
 * Passes on what one process prints, up to a limit for each file and for the run. As under
 * `node --test`, stderr goes on a line at a time.
 */
export class KeptOutput {
  readonly #emit: (stream: Stream, text: string, origin: Origin) => void;
  readonly #silent: Options['silent'];
  /** Under `--silent=passed`: by spec, the text that waits for that spec's result. */
  readonly #held = new Map<number | undefined, Piece[]>();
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
    if (this.#silent === 'all' || this.#kept >= FOR_A_FILE || keptInRun >= FOR_A_RUN) {
      if (this.#silent !== 'all') this.#droppedBytes += Buffer.byteLength(text);
      if (stream === 'stderr') this.#endOfStderr = (this.#endOfStderr + text).slice(-END_OF_STDERR);
      return;
    }
    const cost = text.length + OVERHEAD * (stream === 'stdout' ? 1 : text.split('\n').length - 1);
    this.#charge(cost);
    if (this.#silent) entryIn(this.#held, spec, () => []).push({ stream, text, cost });
    else this.#pass(stream, text, spec === undefined ? {} : { spec });
  }

  /** Takes a test's result, just before the formats do. */
  endSpec({ spec, todo, details }: RunnerEvent['data'] & Origin): void {
    if (spec === undefined) return;
    // A test whose subtest failed has no failure of its own to show the text with.
    const isOwnFailure = details?.error?.failureType !== 'subtestsFailed';
    const hasFailed = details?.error !== undefined && todo === undefined;
    this.#settle(spec, hasFailed && { spec, ...(isOwnFailure && { held: true }) });
    if (this.#stderrOrigin.spec === spec) this.endLine();
  }

  endLine(): void {
    if (this.#stderr.unfinished !== '') this.#pass('stderr', '\n', this.#stderrOrigin);
  }

  /** The file is over. Returns what to say of the output that was dropped, if any was. */
  end(hasCrashed: boolean, hasFailed = hasCrashed): string | undefined {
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

  #charge(cost: number): void {
    this.#kept += cost;
    keptInRun += cost;
  }

  /** Passes on the held text of a spec, or drops it if `shownAs` is false. */
  #settle(spec: number | undefined, shownAs: Origin | false): void {
    for (const { stream, text, cost } of this.#held.get(spec) ?? []) {
      if (shownAs) this.#pass(stream, text, shownAs);
      else this.#charge(-cost);
    }
    this.#held.delete(spec);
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
