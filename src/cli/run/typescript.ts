import { wasNodeGiven } from '../../base/index.js';
import { shortPath } from '../discover.js';
import { Misuse } from '../misuse.js';
import { isInstalled } from '../project-modules.js';
import { stripsTypes } from './node-versions.js';

/**
 * Whether to run these files through tsx. A project that has it gets it on every Node: its
 * sources may hold what stripping cannot serve, such as enums, or imports of `./a.js` for `a.ts`.
 */
export function wantsTsx(files: string[], requires: string[]): boolean {
  const typed = files.filter((file) => /\.([cm]?ts|[jt]sx)$/.test(file));
  const asksForTsx = requires.includes('tsx');
  if (typed.length === 0 && !asksForTsx) return false;
  if (isInstalled('tsx')) return true;

  const mayHaveLoader =
    requires.some((name) => !name.startsWith('specdox/')) ||
    wasNodeGiven(/--import|--require|loader/);
  const unserved = typed.find((file) => !stripsTypes || file.endsWith('x'));
  if (unserved === undefined || mayHaveLoader) return false;
  const alternative = unserved.endsWith('x') ? '' : ', or use Node 22.18 or later';
  throw new Misuse(
    `Node ${process.versions.node} cannot run ${shortPath(unserved)} by itself. ` +
      `Install tsx (npm install --save-dev tsx)${alternative}.`,
  );
}
