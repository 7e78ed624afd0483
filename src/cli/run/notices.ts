// The notices that the command adds to the results of a run.
import { findUp } from '../../base/index.js';
import type { RunnerEvent } from '../../report/index.js';
import type { Suite } from '../discover.js';
import type { Options } from '../options.js';
import { shortPath } from '../paths.js';
import { passedOverNotice } from '../spec-files.js';
import type { Pool } from './pool.js';

/** In milliseconds. */
const SEVERAL_SECONDS = 3000;

export function* noticesOn(options: Options, pool: Pool): Generator<string> {
  const { shuffle, projects = [options] } = options;
  if (shuffle !== undefined) yield `The order was random. Repeat it with --shuffle=${shuffle}.`;
  for (const name of new Set(projects.flatMap(({ fresh }) => fresh))) {
    // pnpm keeps the dependencies of dependencies apart.
    const places = [`node_modules/${name}`, `node_modules/.pnpm/node_modules/${name}`];
    if (!projects.some(({ folder }) => findUp(places, folder)))
      yield `--fresh names ${name}, but no package of that name is installed.`;
  }
  const [first, ...others] = pool.failedInReuse.toSorted();
  if (first === undefined || projects.every(({ runner }) => runner?.isolatesItself)) return;
  yield (
    `${shortPath(first)}${others.length > 0 ? ` and ${others.length} more` : ''} failed in a ` +
    'reused process. If a file passes alone, a package has kept state: name it with --fresh.'
  );
}

/** A notice about spec-like scripts that did not run. One that a spec file loaded is a helper, so is omitted. */
export function* passedOverIn({ passedOver }: Suite, { runs }: Pool): Generator<string> {
  const loaded = new Set(passedOver.length > 0 ? runs.flatMap((run) => run.loaded ?? []) : []);
  const unused = passedOver.filter((file) => !loaded.has(file));
  if (unused.length > 0) yield passedOverNotice(unused);
}

export function offerReuse({ isolate }: Options, { runs, testTime }: Pool, jobs: number): void {
  const elapsed = performance.now();
  const wouldHelp =
    runs.length > 2 * jobs && elapsed > SEVERAL_SECONDS && testTime < (elapsed * jobs) / 2;
  if (isolate !== 'process' || !process.stderr.isTTY || !wouldHelp) return;
  console.error('Starting processes took most of this run. Try --isolate modules.');
}

/** The text of an error, which a process prints as it dies, or sends in a result or an incident. */
function textOf({ type, data }: RunnerEvent): string {
  const cause = type === 'test:fail' ? data.details?.error?.cause : undefined;
  let text = type === 'test:stderr' ? data.message : '';
  if (cause instanceof Error) text += cause.message;
  for (const each of data.specdox ?? []) if (each.type === 'incident') text += each.problem.message;
  return text;
}

/** Errors that a missing global causes, each with advice. */
const ADVICE: [sign: RegExp, advice: string][] = [
  [
    /\b(describe|suite|it|test) is not defined/,
    'specdox sets no globals. If the tests are written for mocha, add --mocha or -r specdox/mocha. ' +
      'For the other runners, add --vitest or --jest.',
  ],
  [
    /\bexpect is not defined/,
    "specdox has no global expect. Give matchers such as jest-dom's to defMatchers, or add --vitest or --jest.",
  ],
  [
    /\b(document|window) is not defined/,
    'For a DOM, add --environment jsdom, or begin the spec file with // @specdox-environment jsdom.',
  ],
];

/** A notice, if an event shows that a file expected a global which it does not have. */
export function adviceOnGlobals(event: RunnerEvent): string | undefined {
  const text = textOf(event);
  return text === '' ? undefined : ADVICE.find(([sign]) => sign.test(text))?.[1];
}
