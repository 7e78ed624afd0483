// Specs import the project's copy of specdox. A command from another copy, such as a global one,
// would give its filters and limits to modules that the specs never use.
import { fs, path, readJson, realPathOf, url } from '../base/index.js';
import type { SpecFile } from './discover.js';
import { Misuse } from './exit.js';
import { resolveFrom } from './project-modules.js';

const OWN_MANIFEST = url.fileURLToPath(new URL('../package.json', import.meta.url));

/** The command of the specdox that a script in `folder` would import, unless that is this one. */
function otherCommand(folder: string): string | undefined {
  const manifest = resolveFrom(folder, 'specdox/package.json');
  if (manifest === undefined || realPathOf(manifest) === realPathOf(OWN_MANIFEST)) return undefined;
  const { bin } = readJson(manifest) as { bin?: { specdox?: string } };
  return bin?.specdox && path.resolve(manifest, '..', bin.specdox);
}

/** The command of the project's own copy of specdox, if that is not the running copy. */
export function projectsCommand(): string | undefined {
  const command = otherCommand(process.cwd());
  return command !== undefined && fs.existsSync(command) ? command : undefined;
}

/** Warns of specs that import another copy of specdox, as in a workspace. Throws if they share a process. */
export function noticeOfOtherCopy(files: SpecFile[]): string[] {
  const folder = [...new Set(files.map(({ file }) => path.dirname(file)))].find(otherCommand);
  if (folder === undefined) return [];
  const text =
    `The specs in ${path.relative('.', folder) || '.'} import another copy of specdox, which ` +
    'does not get all the options of this command. Install one version, or run them from their package.';
  const isShared = ({ file, project }: SpecFile): boolean =>
    project.isolate !== 'process' && otherCommand(path.dirname(file)) !== undefined;
  if (files.some(isShared)) throw new Misuse(text);
  return [text];
}
