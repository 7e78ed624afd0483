// Live progress of all running files. The report itself shows only one file at a time, in order.
import { counted, fs, timers } from '../../base/index.js';
import { createCol, wantsColour } from '../../col/index.js';
import type { RunnerEvent } from '../events/event.js';
import { builderFor } from '../live.js';
import { shownPath } from '../paths.js';
import { titleOf } from '../text/failure.js';
import { type Trouble, troubleVisitor } from '../text/troubles.js';
import { inProject } from '../text/words.js';
import { isTerminal, StatusLines } from './status.js';

const MOST_FAILURES_SHOWN = 3;

/** Receives the events of one process as they happen. */
interface Follower {
  /** The process begins a file, and so has finished the previous one. */
  begin(file: string): void;
  take(event: RunnerEvent): void;
  end(): void;
}

const secondsSince = (start: number): string => `${Math.floor((timers.now() - start) / 1000)} s`;

function briefly(trouble: Trouble): string[] {
  const { message = '', differences = [], place } = trouble.problems[0] ?? {};
  const where = place ? ` (${place.file}:${place.line})` : '';
  const details = [...message.trim().split('\n', 1), ...differences.slice(0, 1)];
  return [`! ${titleOf(trouble)}${where}`, ...details.map((line) => `  ${line}`)];
}

export class Progress {
  readonly #lines: StatusLines;
  readonly #files: number;
  readonly #startedAt = timers.now();
  readonly #begun = new Set<string>();
  /** The start time of each running file, in order of starting, so the first has run longest. */
  readonly #running = new Map<string, number>();
  readonly #latestFailures: string[][] = [];
  #specs = 0;
  #failures = 0;

  constructor(terminal: NodeJS.WriteStream, files: number) {
    this.#files = files;
    const col = createCol({ enabled: wantsColour(terminal) });
    this.#lines = new StatusLines(
      terminal,
      () => this.#describe(),
      (line, isLast) => col(line).fmt(isLast ? 'dark' : 'red'),
    );
    process.on('exit', this.stop.bind(this));
  }

  /** Returns a follower for one task of a worker. */
  follow(project?: string): Follower {
    const troubles = troubleVisitor(this.#addFailure.bind(this));
    const builder = builderFor({
      ...troubles,
      spec: (spec, position) => {
        this.#specs++;
        troubles.spec(spec, position);
      },
    });
    let current = '';
    return {
      begin: (file) => {
        const name = inProject({ project }, shownPath(file));
        if (name === current) return;
        this.#running.delete(current);
        this.#running.set((current = name), timers.now());
        this.#begun.add(name);
        this.#lines.draw();
      },
      take: builder.take.bind(builder),
      end: () => {
        this.#running.delete(current);
        builder.finish();
      },
    };
  }

  stop(): void {
    this.#lines.stop();
  }

  #addFailure(trouble: Trouble): void {
    this.#failures++;
    if (this.#latestFailures.push(briefly(trouble)) > MOST_FAILURES_SHOWN)
      this.#latestFailures.shift();
    this.#lines.draw();
  }

  #describe(): string[] {
    const [slowest] = this.#running;
    const figures = [
      `${this.#begun.size - this.#running.size}/${counted(this.#files, 'file')}`,
      counted(this.#specs, 'spec'),
      counted(this.#failures, 'failure'),
      secondsSince(this.#startedAt),
      ...(slowest ? [`running ${slowest[0]} (${secondsSince(slowest[1])})`] : []),
    ];
    return [...this.#latestFailures.flat(), figures.join(', ')];
  }
}

/** Starts showing progress. Returns undefined if there is no suitable terminal. */
export function startProgress(files: number): Progress | undefined {
  // A program that reads standard output, such as `tee`, may write to the terminal at any time.
  const isPiped = (): boolean => fs.fstatSync(1).isFIFO() || fs.fstatSync(1).isSocket();
  if (isTerminal(process.stdout)) return new Progress(process.stdout, files);
  return isTerminal(process.stderr) && !isPiped() ? new Progress(process.stderr, files) : undefined;
}
