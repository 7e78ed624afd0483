import { fs, path } from '../../base/index.js';
import { Misuse } from '../misuse.js';

function git(args: string[], options: { cwd?: string; input?: string } = {}) {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  return spawnSync('git', args, { ...options, encoding: 'utf8', maxBuffer: Infinity });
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
  // What a branch has gained since we left it is no change of ours. A shallow clone cannot tell.
  if (/^[\da-f]+$/.test(commit)) return git(['merge-base', commit, 'HEAD']).stdout.trim() || commit;
  if (ref === true) return undefined;
  throw new Misuse(
    `--changed: git knows no branch, tag or commit ${ref}. In a shallow clone, fetch it first.`,
  );
}

/** Every file of the repository that was edited, added or deleted since `ref`, committed or not. */
export function changedSince(ref: string | true): string[] {
  const root = fs.realpathSync(outputOf(['rev-parse', '--show-toplevel']).replace(/\r?\n$/, ''));
  const base = baseFor(ref);
  const diff = ['diff', '--name-only', '--no-renames', '--ignore-submodules=none', '-z'];
  const tracked = outputOf(base ? [...diff, base, '--'] : ['ls-files', '-z'], root);
  const untracked = ['ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules'];
  const names = (tracked + outputOf(untracked, root)).split('\0').slice(0, -1);
  return names.map((name) => path.resolve(root, name));
}

/** Without git, none is ignored. */
export function notIgnored(files: string[]): string[] {
  if (files.length === 0) return files;
  const { status, stdout } = git(['check-ignore', '-z', '--stdin'], { input: files.join('\0') });
  const ignored = new Set(status === 0 ? stdout.split('\0') : []);
  return files.filter((file) => !ignored.has(file));
}
