// Node's own report of coverage differs on each version, and leaves out files that nothing loaded.
// So the command reads V8's counts itself.
import { fs, path } from '../../base/index.js';
import type { RunnerEvent } from '../../report/index.js';
import type { Options } from '../options.js';
import { shortPath } from '../spec-files.js';
import { Measurement } from './measure.js';
import { scopeOf } from './scope.js';
import { summaryOf } from './summary.js';

const diagnostic = (message: string, failsRun?: true): RunnerEvent => ({
  type: 'test:diagnostic',
  data: { name: '', nesting: 0, message, failsRun },
});

/** What to report, once every process that had `folder` in NODE_V8_COVERAGE has ended. */
export async function coverageEvents(
  folder: string,
  options: Options,
  specFiles: string[],
): Promise<RunnerEvent[]> {
  const scope = await scopeOf(options, specFiles);
  const measurement = new Measurement(scope);
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    if (name.startsWith('coverage-')) measurement.addProcess(path.join(folder, name));
  }
  const { sources, notes } = measurement.finish();
  const files = sources
    .map(([file, source]) => ({ path: file, order: shortPath(file), hits: source.hits() }))
    .sort((a, b) => (a.order < b.order ? -1 : 1));
  const complaints = scope.unmatched.map(
    (pattern) =>
      `--coverage-include ${pattern} matches no file to measure. ` +
      'Spec files, test/, spec/ and excluded files are never measured.',
  );
  return [
    ...notes.map((note) => diagnostic(note)),
    ...complaints.map((complaint) => diagnostic(complaint, true)),
    { type: 'test:coverage', data: { nesting: 0, summary: summaryOf(files) } as never },
  ];
}
