// The limits that every suite starts with: mocha's defaults, or what the project has told mocha.
import { refuse, timeLimit } from '../../dsl/index.js';
import { show } from '../../values/index.js';

const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const { createRequire } = process.getBuiltinModule('node:module');

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const DURATION = /^([\d.]+) *(?:(ms|s|m|h)(?:ec|econd|in|inute|r|our)?s?)?$/i;

/** As in mocha, a duration that is too long for a timer is 0, which stands for no limit. */
export function milliseconds(duration: unknown): number {
  let value = duration;
  if (typeof duration === 'string') {
    const [, amount, unit = 'ms'] = DURATION.exec(duration) ?? [];
    value = Number(amount) * (UNITS[unit.toLowerCase()] ?? NaN);
    if (Number.isNaN(value)) refuse(`${show(duration)} is not a duration: write 5000 or '5s'`);
  }
  return typeof value === 'number' && value > 0 && value < 2 ** 31 - 1 ? value : 0;
}

type Source = (name: string) => unknown;

const ofObject =
  (config: unknown): Source =>
  (name) =>
    (config as Record<string, unknown> | undefined)?.[name];

/** Only top-level scalars are wanted, and those look alike in YAML and in JSON with comments. */
function ofText(text: string): Source {
  const bare = text.replace(/(^|\s)(#|\/\/).*|(^|\s)\/\*[^]*?\*\//g, '');
  return (name) =>
    new RegExp(`(?:^|[{,])\\s*["']?${name}["']?\\s*:\\s*["']?([\\w.]+)`, 'm').exec(bare)?.[1];
}

const ofVariable: Source = (name) =>
  new RegExp(`--${name}[= ]+["']?([\\w.]+)`).exec(process.env.MOCHA_OPTIONS ?? '')?.[1];

function findUpward(names: string[], folder = process.cwd()): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find(existsSync);
  const outer = path.dirname(folder);
  return found ?? (outer === folder ? undefined : findUpward(names, outer));
}

function ofRcFile(): Source {
  const file = findUpward(
    ['cjs', 'js', 'yaml', 'yml', 'jsonc', 'json'].map((end) => `.mocharc.${end}`),
  );
  if (file === undefined) return () => undefined;
  if (!/\.c?js$/.test(file)) return ofText(readFileSync(file, 'utf8'));
  const config = createRequire(file)(file) as { default?: unknown };
  return ofObject(config.default ?? config);
}

function ofPackage(): Source {
  const file = findUpward(['package.json']);
  return ofObject(file && (createRequire(file)(file) as { mocha?: unknown }).mocha);
}

const sources = [ofVariable, ofRcFile(), ofPackage()];
const setting = (name: string): unknown =>
  sources.map((source) => source(name)).find((value) => value !== undefined);

const timeout = timeLimit.ms ?? setting('timeout') ?? 2000;
const isDebugged = process.execArgv.some((flag) => /^--inspect(-brk|-wait)?(=|$)/.test(flag));

export const settings = {
  timeout: isDebugged || timeout === 'false' ? 0 : milliseconds(timeout),
  slow: milliseconds(setting('slow') ?? 75),
  retries: Number(setting('retries') ?? -1),
};
