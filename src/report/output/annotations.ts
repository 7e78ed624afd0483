// GitHub Actions shows a line `::error file=…::message` at that place in a pull request. See
// "Workflow commands for GitHub Actions" in GitHub's documentation.
import { counted, findUp, path } from '../../base/index.js';
import { workingFolder } from '../paths.js';
import { escapeLine } from '../text/escape.js';
import { detailsOf, headingOf } from '../text/failure.js';
import { type Trouble, troublesIn } from '../text/troubles.js';
import type { Problem, Report } from '../tree.js';

/** GitHub keeps 10 error annotations for a step: see "Update a check run" in its REST reference. */
const MOST_ERRORS = 10;

const percentEncoded = (text: string, special: RegExp): string =>
  text.replace(special, (character) => encodeURIComponent(character));

/** With `path:`, actions/checkout puts the repository in a folder below the workspace. */
function repositoryRoot(): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  const git = findUp('.git', workingFolder);
  const root = git === undefined ? undefined : path.dirname(git);
  const isAboveWorkspace = root !== undefined && workspace?.startsWith(path.join(root, path.sep));
  return (isAboveWorkspace ? undefined : root) ?? workspace ?? workingFolder;
}

function annotationOf(trouble: Trouble, problem: Problem, root: string): string {
  const place = problem.place ?? trouble.spec?.place;
  const file = place?.file ?? trouble.position?.file.path;
  const inRepository = file && path.relative(root, path.resolve(workingFolder, file));
  const properties = Object.entries({
    file: inRepository && escapeLine(inRepository.replaceAll(path.sep, '/')),
    line: place?.line,
    col: place?.column,
    title: headingOf(trouble, problem),
  }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${percentEncoded(String(value), /[%\r\n:,]/g)}`,
  );
  const lines = detailsOf({ ...problem, source: undefined });
  return `::error ${properties.join(',')}::${percentEncoded(lines.join('\n'), /[%\r\n]/g)}\n`;
}

export function annotationsOf(report: Report): string {
  const troubles = troublesIn(report);
  if (troubles.length === 0) return '';
  const root = repositoryRoot();
  // Every failure gets an annotation before any gets a second one.
  let spare = Math.max(0, MOST_ERRORS - troubles.length);
  const lines = troubles.slice(0, MOST_ERRORS).flatMap((trouble) => {
    const problems = trouble.problems.slice(0, 1 + spare);
    spare -= problems.length - 1;
    return problems.map((problem) => annotationOf(trouble, problem, root));
  });
  if (troubles.length > MOST_ERRORS) {
    const rest = counted(troubles.length - MOST_ERRORS, 'more failure');
    lines.push(`::notice::The log has ${rest}. GitHub shows only ${MOST_ERRORS} for a step.\n`);
  }
  // A command must start its line, and the report may be in the middle of one.
  return `\n${lines.join('')}`;
}
