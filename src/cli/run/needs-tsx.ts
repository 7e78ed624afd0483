// Node's errors for TypeScript that it cannot load do not say what would load it.
import { path, sourceOf } from '../../base/index.js';
import type { RunnerEvent } from '../../report/index.js';
import { isInstalled } from '../project-modules.js';
import { statOf } from '../walk.js';
import { tsconfigFor } from './typescript.js';

const TYPED = String.raw`\.(?:[cm]?ts|[jt]sx)\b`;
const ENDINGS = ['.ts', '.tsx', '.js', '/index.ts', '/index.js'];

const isFileByAnotherName = (file: string): boolean =>
  [...ENDINGS.map((ending) => file + ending), file.replace(/js(x?)$/, 'ts$1')].some((name) =>
    statOf(name)?.isFile(),
  );

function isInTsconfigPaths(specifier: string, importer: string): boolean {
  const tsconfig = tsconfigFor(path.dirname(importer));
  const text = tsconfig === undefined ? '' : sourceOf(tsconfig);
  const keys = Array.from(text.matchAll(/"([^"*]+)(\*?)"\s*:\s*\[/g));
  const isAlias = keys.some(([, key = '', star]) =>
    star ? `${specifier}/`.startsWith(key) : specifier === key,
  );
  return isAlias || /"baseUrl"/.test(text);
}

/** What Node cannot do, by the message that it then gives. */
const SIGNS: [RegExp, string, ((...captures: string[]) => boolean)?][] = [
  [
    /not supported in strip-only mode/,
    'does not support enums, namespaces or parameter properties',
  ],
  [/Stripping types is currently unsupported/, 'does not load TypeScript from node_modules'],
  [new RegExp(`Unknown file extension "${TYPED}"`), 'cannot load this kind of file'],
  [
    new RegExp(`(?:Cannot find module|Directory import) '([^'\\n]{1,999})'[^'\\n]{1,999}${TYPED}`),
    'needs the real file ending in each import, such as ./stack.ts',
    isFileByAnotherName,
  ],
  [
    new RegExp(
      `(?:Cannot find package|Invalid module) ['"]([^'"\\n]{1,999})['"].{0,99} imported from (.{1,999}${TYPED})`,
    ),
    'does not read the paths in tsconfig.json',
    isInTsconfigPaths,
  ],
  [
    new RegExp(`${TYPED}' does not provide an export named`),
    'needs import type for each import of a type',
  ],
];

/** The text of an error, which a process prints as it dies, or sends in a result or an incident. */
export function textOf({ type, data }: RunnerEvent): string {
  const incidents = (data.specdox ?? []).filter((message) => message.type === 'incident');
  const cause = type === 'test:fail' ? data.details?.error?.cause : undefined;
  return [
    type === 'test:stderr' ? data.message : '',
    cause instanceof Error ? cause.message : '',
    ...incidents.map(({ problem }) => problem.message),
  ].join('');
}

/** A notice, if an event of a file that ran without tsx shows that it needed tsx. */
export function adviceOn(event: RunnerEvent): string | undefined {
  const text = textOf(event);
  if (text === '') return undefined;
  const [, limit] =
    SIGNS.find(([sign, , isSo]) => {
      const match = sign.exec(text);
      return match && (isSo?.(...match.slice(1)) ?? true);
    }) ?? [];
  if (limit === undefined) return undefined;
  const remedy = isInstalled('tsx') ? 'Add -r tsx' : 'Install tsx (npm install --save-dev tsx)';
  return `Node by itself ${limit}. ${remedy} to run such TypeScript.`;
}
