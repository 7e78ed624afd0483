import { path, url } from '../builtins.js';
import { isTestCode } from '../discover.js';
import { HOST } from './job.js';

interface Summary {
  files: ({ path: string } & Record<string, unknown>)[];
  totals: Record<string, number>;
}

/** Takes the specs, their helpers and specdox out of the summary in a `test:coverage` event. */
export function keepProductCode(data: { summary?: unknown }): void {
  const summary = data.summary as Summary;
  const ownFolder = path.dirname(url.fileURLToPath(HOST));
  summary.files = summary.files.filter(
    (file) => !isTestCode(file.path) && path.dirname(file.path) !== ownFolder,
  );
  const sum = (key: string): number =>
    summary.files.reduce((total, file) => total + Number(file[key]), 0);
  for (const unit of ['Line', 'Branch', 'Function']) {
    const [covered, total] = [sum(`covered${unit}Count`), sum(`total${unit}Count`)];
    summary.totals[`covered${unit}Count`] = covered;
    summary.totals[`total${unit}Count`] = total;
    summary.totals[`covered${unit}Percent`] = total === 0 ? 100 : (100 * covered) / total;
  }
}
