// What an import of a style sheet, an image or a file's text gives, and `import.meta.env`.
import { fs, path, startFolder } from '../base/index.js';
import { noteUsed } from './state.js';

const STYLE = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)$/;
const MEDIA =
  /\.(apng|bmp|png|jpe?g|jfif|pjpeg|pjp|gif|svg|ico|webp|avif|cur|jxl|mp4|webm|ogg|mp3|wav|flac|aac|opus|mov|m4a|vtt|woff2?|eot|ttf|otf|webmanifest|pdf|txt)$/i;
const QUERY = /\?(?:[^?/\\]*&)?(raw|url|inline)(?:&[^?/\\]*)?$/;

/** A path or specifier without the query that asks for an asset, and that query. */
export function splitQuery(id: string): [bare: string, query: string] {
  const match = QUERY.exec(id);
  return match ? [id.slice(0, match.index), `?${match[1]}`] : [id, ''];
}

export const isAsset = (id: string): boolean => STYLE.test(id) || MEDIA.test(id) || QUERY.test(id);

const fromRoot = (file: string): string => path.relative(startFolder, file).replaceAll('\\', '/');

/** Class names for a CSS module. Any key gives a name, since only a CSS compiler could tell which exist. */
function classNames(file: string, text: string, isPlain: boolean): object {
  const { createHash } = process.getBuiltinModule('node:crypto');
  const hash = createHash('sha1').update(fromRoot(file)).digest('hex').slice(0, 6);
  const nameFor = (key: string): string => (isPlain ? key : `_${key}_${hash}`);
  const likely = Array.from(
    text.matchAll(/\.(?!default\b)([_a-z][\w-]*)/gi),
    ([, key = '']) => key,
  );
  return new Proxy(Object.fromEntries(likely.map((key) => [key, nameFor(key)])), {
    get: (known, key): unknown =>
      typeof key === 'symbol' || key in known || ['then', 'toJSON', '__esModule'].includes(key)
        ? Reflect.get(known, key)
        : nameFor(key),
  });
}

/** What `require` gives for an asset, which is also its default export. */
export function assetValue(id: string, { hasPlainClassNames = false } = {}): unknown {
  const [file, query] = splitQuery(id);
  noteUsed(file);
  if (query === '?raw') return fs.readFileSync(file, 'utf8');
  // The URL at which a development server would serve the file.
  if (query === '?url' || !STYLE.test(file)) return `/${fromRoot(file).replace(/^public\//, '')}`;
  const isModule = !query && /\.module\.\w+$/.test(file);
  return isModule ? classNames(file, fs.readFileSync(file, 'utf8'), hasPlainClassNames) : '';
}

const FLAGS = ['DEV', 'PROD', 'SSR'];
const typed = new Map<string, unknown>();

function builtIn(): Record<string, unknown> {
  const isProduction = process.env.NODE_ENV === 'production';
  const SSR = !('window' in globalThis);
  return { MODE: 'test', BASE_URL: '/', DEV: !isProduction, PROD: isProduction, SSR };
}

function variable(key: string | symbol): unknown {
  if (typeof key === 'symbol') return undefined;
  const value = process.env[key];
  if (value === undefined) return builtIn()[key];
  if (typed.has(key) && String(typed.get(key)) === value) return typed.get(key);
  return FLAGS.includes(key) ? !['', '0', 'false'].includes(value) : value;
}

/** `import.meta.env` keeps the type of the value, and `process.env` has its text. */
export function setVariable(key: string, value: unknown): void {
  typed.set(key, value);
  process.env[key] = String(value);
}

/** Reads and writes `process.env`. */
export const importMetaEnv: object = new Proxy(
  {},
  {
    get: (_, key) => variable(key),
    has: (_, key) => variable(key) !== undefined,
    set: (_, key, value) =>
      Reflect.set(process.env, key, FLAGS.includes(String(key)) ? value || '' : value),
    deleteProperty: (_, key) => Reflect.deleteProperty(process.env, key),
    ownKeys: () => Object.keys({ ...builtIn(), ...process.env }),
    getOwnPropertyDescriptor(_, key) {
      const value = variable(key);
      if (value === undefined) return undefined;
      return { value, enumerable: true, writable: true, configurable: true };
    },
  },
);
