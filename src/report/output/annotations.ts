// GitHub Actions shows a line `::error file=…::message` at that place in a pull request.
import { path } from '../../base/index.js';
import { createCol } from '../../col/index.js';
import { workingFolder } from '../paths.js';
import { escapeLine } from '../text/escape.js';
import { detailsOf, headingOf } from '../text/failure.js';
import { troublesIn } from '../text/troubles.js';
import type { Report } from '../tree.js';

const percentEncoded = (text: string, special: RegExp): string =>
  text.replace(special, (character) => encodeURIComponent(character));

/** GitHub wants paths from the root of the repository, which the run may have started below. */
function pathInRepository(file: string): string {
  const root = process.env.GITHUB_WORKSPACE ?? workingFolder;
  return path.relative(root, path.resolve(workingFolder, file)).replaceAll(path.sep, '/');
}

export function annotationsOf(report: Report): string {
  const col = createCol({ enabled: false });
  const lines = troublesIn(report).flatMap((trouble) =>
    trouble.problems.slice(0, 10).map((problem) => {
      const place = problem.place ?? trouble.spec?.place;
      const file = place?.file ?? trouble.position?.file.path;
      const properties = Object.entries({
        file: file && escapeLine(pathInRepository(file)),
        line: place?.line,
        col: place?.column,
        title: headingOf(trouble, problem),
      }).flatMap(([name, value]) =>
        value === undefined ? [] : `${name}=${percentEncoded(String(value), /[%\r\n:,]/g)}`,
      );
      const message = detailsOf({ ...problem, source: undefined }, col).join('\n');
      return `::error ${properties.join(',')}::${percentEncoded(message, /[%\r\n]/g)}\n`;
    }),
  );
  // A command must start its line, and the report may be in the middle of one.
  return lines.length > 0 ? `\n${lines.join('')}` : '';
}
