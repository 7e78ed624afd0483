import { fs, path } from '../../base/index.js';
import { Misuse } from '../exit.js';
import type { FileChanges } from './inputs.js';

/** A git hook sets these for the top of the repository. In any other folder they mislead git. */
const OF_HOOKS = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

function git(args: string[], options: { cwd?: string; input?: string } = {}) {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const run = (env: NodeJS.ProcessEnv) =>
    spawnSync('git', args, { ...options, env, encoding: 'utf8', maxBuffer: Infinity });
  const result = run({ ...process.env, ...OF_HOOKS });
  // If git fails without those variables, the repository may really be at GIT_DIR, so retry with them.
  return result.status === 128 && process.env.GIT_DIR ? run(process.env) : result;
}

function outputOf(args: string[], cwd?: string): string {
  const { error, status, stdout, stderr } = git(args, { cwd });
  if (error) throw new Misuse(`--changed needs git, which did not start: ${error.message}`);
  if (status !== 0)
    throw new Misuse(`--changed needs a git repository. git said: ${stderr.trim()}`);
  return stdout;
}

/** The commit to compare with. Before the first commit there is none. */
function baseFor(ref: string | true): string | undefined {
  const name = ref === true ? 'HEAD' : ref;
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`];
  const commit = git(args).stdout.trim();
  // Use the merge base, to ignore later commits on the other branch. A shallow clone may have no merge base.
  if (/^[\da-f]+$/.test(commit)) return git(['merge-base', commit, 'HEAD']).stdout.trim() || commit;
  if (ref === true) return undefined;
  throw new Misuse(
    `--changed: git knows no branch, tag or commit ${ref}. In a shallow clone, fetch it first.`,
  );
}

const UNTRACKED = ['ls-files', '--others', '--exclude-standard', '--exclude=node_modules'];

export interface Repository extends FileChanges {
  /** Every file that git does not ignore. */
  allFiles: () => string[];
}

/** The repository, with what was edited, added or deleted since `ref`, committed or not. */
export function changedSince(ref: string | true): Repository {
  const root = fs.realpathSync(outputOf(['rev-parse', '--show-toplevel']).replace(/\r?\n$/, ''));
  const base = baseFor(ref);
  const filesBy = ([command = '', ...args]: string[]): string[] => {
    const names = outputOf([command, '-z', ...args], root)
      .split('\0')
      .slice(0, -1);
    return names.map((name) => path.resolve(root, name));
  };
  const diff = (filter: string): string[] =>
    base === undefined
      ? filesBy(['ls-files'])
      : filesBy([
          'diff',
          '--name-only',
          '--no-renames',
          '--ignore-submodules=none',
          `--diff-filter=${filter}`,
          base,
          '--',
        ]);
  const added = new Set([...diff('A'), ...filesBy(UNTRACKED)]);
  return {
    changed: new Set([...diff('a'), ...added]),
    added,
    allFiles: () => filesBy([...UNTRACKED, '--cached']),
  };
}

/** The files that git does not ignore. Without git, all the files. */
export function notIgnored(files: string[]): string[] {
  if (files.length === 0) return files;
  const { status, stdout } = git(['check-ignore', '-z', '--stdin'], { input: files.join('\0') });
  const ignored = new Set(status === 0 ? stdout.split('\0') : []);
  return files.filter((file) => !ignored.has(file));
}
