import { fs, path, sourceOf, statOf, util } from '../base/index.js';
import {
  errorOfRun,
  FORMATS,
  isAppendedTo,
  isReplayable,
  replay,
  withTotals,
} from '../report/index.js';
import { commandOf } from './config/command-line.js';
import { messageOf, Misuse } from './exit.js';
import { loadFormat, type NodeReporter, specifierOf } from './formats.js';
import type { Format, Options } from './options.js';

/** A format, and where its text goes. */
export interface OpenFormat {
  name: string;
  specifier: string;
  reporter: NodeReporter;
  /** `stdout`, `stderr` or an absolute path. */
  destination: string;
  write: (text: string | Uint8Array) => void;
  /** Called in order, when every format has finished. */
  close: () => Promise<void> | void;
}

type Sink = Pick<OpenFormat, 'write' | 'close'>;

/** In milliseconds: writes this close together are joined. The delay is too short to notice. */
const BURST = 20;

export const isStream = (destination: string): destination is 'stdout' | 'stderr' =>
  destination === 'stdout' || destination === 'stderr';

/** The files that this run has opened, and whether it has written to each. */
const opened = new Map<string, boolean>();

function fileSink(file: string): Sink {
  const guarded = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw new Misuse(`Cannot write ${file}: ${messageOf(error)}`);
    }
  };
  guarded(() => fs.mkdirSync(path.dirname(file), { recursive: true }));
  const descriptor = guarded(() => fs.openSync(file, isAppendedTo(file) ? 'a' : 'w'));
  opened.set(file, false);
  return {
    write: (text) => {
      opened.set(file, true);
      guarded(() => {
        fs.writeFileSync(descriptor, text);
      });
    },
    close: () => {
      fs.closeSync(descriptor);
    },
  };
}

/**
 * Joins the writes of one burst, since a write takes longer than a small spec. With `waits`, holds
 * all text until `close`, so that two formats on one stream do not interleave.
 */
function streamSink(stream: NodeJS.WriteStream, waits: boolean): Sink {
  const held: (string | Uint8Array)[] = [];
  let printedAt = -Infinity;
  const flush = (): void => {
    const texts = held.splice(0);
    if (texts.length === 0) return;
    const isText = texts.every((text) => typeof text === 'string');
    stream.write(isText ? texts.join('') : Buffer.concat(texts.map((text) => Buffer.from(text))));
    printedAt = performance.now();
  };
  return {
    write(text) {
      held.push(text);
      if (waits) return;
      if (performance.now() - printedAt > BURST) flush();
      else if (held.length === 1) process.nextTick(flush);
    },
    close() {
      flush();
      return new Promise((resolve) => {
        stream.write('', () => {
          resolve();
        });
      });
    },
  };
}

/** Loads each format and opens its destination. If no format prints to a stream, SpecDox goes to stdout. */
export async function openOutputs(asked: Format[]): Promise<OpenFormat[]> {
  const formats = asked.map(({ name, file = 'stdout' }) => ({
    name,
    destination: isStream(file) ? file : path.resolve(file),
  }));
  if (!formats.some(({ destination }) => isStream(destination))) {
    formats.unshift({ name: 'specdox', destination: 'stdout' });
  }
  const loaded = [];
  const taken = new Set<string>();
  for (const { name, destination } of formats) {
    const waits = taken.has(destination);
    if (waits && !isStream(destination))
      throw new Misuse(`Two formats would write ${destination}.`);
    taken.add(destination);
    const [specifier, reporter] = [specifierOf(name), await loadFormat(name)];
    loaded.push({ name, specifier, reporter, destination, waits });
  }
  // No file is emptied until every format is known to be good.
  return loaded.map(({ waits, ...output }) => {
    const { destination: to } = output;
    return { ...output, ...(isStream(to) ? streamSink(process[to], waits) : fileSink(to)) };
  });
}

/** Whether a format's file holds the JSON report of an earlier run, which `merge` could take. */
const holdsOldResult = ({ name, file = 'stdout' }: Format): boolean =>
  /^(specdox\/)?json$/.test(name) &&
  statOf(file)?.isFile() === true &&
  !opened.get(path.resolve(file)) &&
  sourceOf(file).startsWith('{"version":');

/** Empties old JSON reports, so that `merge` cannot take one for this run's result if the run is killed. */
export function emptyOldResults(formats: Format[]): void {
  for (const { file = '' } of formats.filter(holdsOldResult)) {
    try {
      fs.truncateSync(file);
      opened.set(path.resolve(file), false);
    } catch {
      // Opening the file for the report will fail too, with a message.
    }
  }
}

/** Reads only the formats from a command line that may be invalid otherwise. */
function formatsIn(args: string[]): Format[] {
  const options = { format: { type: 'string', short: 'f', multiple: true } } as const;
  const { format = [] } = util.parseArgs({ args, options, strict: false }).values;
  return format.map((given) => {
    const [name = '', file] = String(given).split(/=(.*)/s);
    return { name, file };
  });
}

/**
 * For a run that exits with 2. Writes a failed report with the cause to each file that the run has
 * emptied, and over each old JSON report. `options` is undefined if the options could not be read.
 */
export async function recordRefusal(
  argv: string[],
  options: Options | undefined,
  cause: string,
): Promise<void> {
  if (commandOf(argv) !== 'run' || argv.includes('--list')) return;
  const parts = { duration: 0, files: [], incidents: [errorOfRun(cause)], notes: [] };
  const report = withTotals({ ...parts, refused: true });
  for (const format of options?.formats ?? formatsIn(argv)) {
    const file = path.resolve(format.file ?? 'stdout');
    if (opened.get(file) !== false && !holdsOldResult(format)) continue;
    try {
      const reporter = (await FORMATS.get(format.name.replace(/^specdox\//, ''))?.())?.default;
      if (!isReplayable(reporter)) continue;
      fs.writeFileSync(file, replay(reporter, report, file), {
        flag: isAppendedTo(file) ? 'a' : 'w',
      });
    } catch {
      // Do not hide the original cause, which may be that this file cannot be written.
    }
  }
}
