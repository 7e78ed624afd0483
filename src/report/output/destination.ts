// node:test does not tell a reporter where its text goes, so that is read from the command line.
import { fs, isOwn, path as nodePath, pathOf, url } from '../../base/index.js';
import { workingFolder } from '../paths.js';
import { nodeOption } from '../settings.js';

/** `stdout`, `stderr` or the path of a file. */
export type Destination = string;

const NODE_REPORTERS = ['spec', 'dot', 'tap', 'junit', 'lcov'];
/** The formats that people read. An annotation between their lines does no harm. */
const PROSE = ['specdox', 'dots', 'failures', 'node:spec', 'node:dot'];

interface Flagged {
  specifier: string;
  /** The name of one of our formats, or `node:` and that of Node's; none for a user's reporter. */
  format: string | undefined;
  destination: Destination;
}

function formatOf(specifier: string): string | undefined {
  if (NODE_REPORTERS.includes(specifier)) return `node:${specifier}`;
  if (specifier === 'specdox') return specifier;
  if (specifier.startsWith('specdox/')) return specifier.slice('specdox/'.length);
  const path = nodePath.resolve(workingFolder, pathOf(specifier));
  return isOwn(path) ? nodePath.basename(path, '.js').replace(/^index$/, 'specdox') : undefined;
}

function flaggedReporters(): Flagged[] {
  const destinations = nodeOption('--test-reporter-destination');
  return nodeOption('--test-reporter').map((specifier, index) => ({
    specifier,
    format: formatOf(specifier),
    destination: destinations[index] ?? 'stdout',
  }));
}

/** Whether a frame of `stack` is in the module that `--test-reporter=specifier` loaded in `folder`. */
export function isInModule(
  stack: string,
  specifier: string,
  folder: string,
  windows = process.platform === 'win32',
): boolean {
  const given = specifier.startsWith('file:')
    ? url.fileURLToPath(specifier, { windows })
    : specifier;
  const path = (windows ? nodePath.win32 : nodePath.posix).resolve(folder, given);
  const packageName = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
  // A frame names a CommonJS module by its path, and an ES module by its URL.
  const signs = [
    `${path}:`,
    `${url.pathToFileURL(path, { windows }).href}:`,
    `/node_modules/${packageName}/`,
  ];
  const normal = (text: string): string =>
    windows ? text.replaceAll('\\', '/').toLowerCase() : text;
  return signs.some((sign) => normal(stack).includes(normal(sign)));
}

/** The indexes of the flags already matched. A format may be given twice, and reporters start in flag order. */
const claimed = new Set<number>();

/**
 * Where a reporter writes; unknown if a program composed it with `run()`. A built-in one is known
 * by its `format`, and a user's by the `stack` at which it was defined.
 */
export function claimDestination(format: string | undefined, stack = ''): Destination | undefined {
  const candidates = [...flaggedReporters().entries()].filter(
    ([index, flagged]) => flagged.format === format && !claimed.has(index),
  );
  const definedIt = ({ specifier }: Flagged): boolean =>
    isInModule(stack, specifier, workingFolder);
  const isCertain = format !== undefined || candidates.length === 1;
  const [index, flagged] = candidates.find(([, each]) => isCertain || definedIt(each)) ?? [];
  if (index !== undefined) claimed.add(index);
  return flagged?.destination;
}

export function streamOf(destination: Destination | undefined): NodeJS.WriteStream | undefined {
  return destination === 'stdout' || destination === 'stderr' ? process[destination] : undefined;
}

/** The size of GitHub's job summary so far, if that is the file which `destination` leads to. */
function sizeOfJobSummary(destination: Destination | undefined): number | undefined {
  const summary = process.env.GITHUB_STEP_SUMMARY;
  if (!summary || destination === undefined) return undefined;
  try {
    const { ino, dev, size } = fs.statSync(nodePath.resolve(workingFolder, summary), {
      bigint: true,
    });
    const descriptor = ['stdout', 'stderr'].indexOf(destination) + 1;
    const written = descriptor
      ? fs.fstatSync(descriptor, { bigint: true })
      : fs.statSync(nodePath.resolve(workingFolder, destination), { bigint: true });
    return written.ino === ino && written.dev === dev ? Number(size) : undefined;
  } catch {
    return undefined;
  }
}

/** Only GitHub's job summary is appended to, since it may hold what earlier commands of the step wrote. */
export const isAppendedTo = (file: string): boolean => sizeOfJobSummary(file) !== undefined;

/**
 * How many more bytes the destination takes. GitHub drops a step's whole summary if it is over
 * 1 MiB: see "Step isolation and limits" in its page on workflow commands.
 */
export function roomIn(destination: Destination | undefined): number {
  const size = sizeOfJobSummary(destination);
  return size === undefined ? Infinity : 2 ** 20 - size;
}

/** A standard stream that can take extra lines, because no reporter writes a document such as JSON to it. */
export function freeStream(): Destination | undefined {
  const documents = flaggedReporters().filter(({ format = '' }) => !PROSE.includes(format));
  return ['stderr', 'stdout'].find((name) => documents.every((each) => each.destination !== name));
}
