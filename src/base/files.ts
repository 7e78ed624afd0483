import { fs, path, url } from './built-ins.js';

/** The path that a `file:` URL names. Anything else is returned as it is. */
export function pathOf(pathOrUrl: string): string {
  if (!pathOrUrl.startsWith('file:')) return pathOrUrl;
  try {
    return url.fileURLToPath(pathOrUrl);
  } catch {
    return pathOrUrl;
  }
}

/** Capitalizes the drive letter. On Windows, Node would load a module twice: under `c:` and under `C:`. */
export const withCapitalDrive = (file: string): string =>
  file.replace(/^[a-z](?=:[\\/])/, (letter) => letter.toUpperCase());

/** The build puts all of specdox in one folder. In a bundle, specdox/inline may have no URL. */
const OWN_URL = /^.*\//.exec(import.meta.url)?.[0] ?? 'file:';
export const OWN_FOLDER = pathOf(OWN_URL);

/** The working folder at startup, saved because a spec may change it. */
export const startFolder = process.cwd();

/** The path of a script in src/programs, once it is built. */
export const programPath = (name: string): string => withCapitalDrive(`${OWN_FOLDER}${name}.js`);

/** Whether a path or a `file:` URL is one of specdox's own files. */
export const isOwn = (file: string): boolean =>
  file.startsWith(OWN_URL) || file.startsWith(OWN_FOLDER);

/** The path with every link followed, or the path itself if the file has gone. */
export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

/** The nearest file with one of these names, in `folder` or above it. */
export function findUp(names: string | string[], folder = '.'): string | undefined {
  const here = path.resolve(folder);
  const candidates = [names].flat().map((name) => path.resolve(here, name));
  const found = candidates.find((file) => fs.existsSync(file));
  return found ?? (path.dirname(here) === here ? undefined : findUp(names, path.dirname(here)));
}

/** The text of a file, or an empty one if it cannot be read. */
export function sourceOf(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** As in Node and npm, the file may start with a byte order mark. */
export const readJson = (file: string | URL): unknown =>
  JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
