// Without `--mocha` nobody has read mocha's configuration, so its three limits are looked up here.
import { createRequire, findUp, fs } from '../../base/index.js';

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

function ofRcFile(): Source {
  const file = findUp(
    ['cjs', 'js', 'yaml', 'yml', 'jsonc', 'json'].map((end) => `.mocharc.${end}`),
  );
  if (file === undefined) return () => undefined;
  if (!/\.c?js$/.test(file)) return ofText(fs.readFileSync(file, 'utf8'));
  const config = createRequire(file)(file) as { default?: unknown };
  return ofObject(config.default ?? config);
}

function ofPackage(): Source {
  const file = findUp('package.json');
  return ofObject(file && (createRequire(file)(file) as { mocha?: unknown }).mocha);
}

export function projectLimits(): Record<'timeout' | 'slow' | 'retries', unknown> {
  const sources = [ofVariable, ofRcFile(), ofPackage()];
  const setting = (name: string): unknown =>
    sources.map((source) => source(name)).find((value) => value !== undefined);
  return { timeout: setting('timeout'), slow: setting('slow'), retries: setting('retries') };
}
