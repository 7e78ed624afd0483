import { nodeArguments, path, readJson } from '../base/index.js';
import { workingFolder } from './paths.js';
import type { Report } from './tree.js';

type StoredSettings = Pick<
  Report,
  'shard' | 'suite' | 'projects' | 'split' | 'revision' | 'partial'
>;

/** What the specdox command tells the reporters, as JSON in SPECDOX_RUN. */
export interface RunSettings extends StoredSettings {
  /** How many of the slowest specs to list. */
  slowest?: number;
  /** Whether to print the command that reruns each failure. */
  rerun?: true;
  /** The flags that the rerun command needs. */
  rerunFlags?: string[];
}

export function runSettings(): RunSettings {
  const text = process.env.SPECDOX_RUN;
  try {
    return text ? { ...(JSON.parse(text) as RunSettings) } : {};
  } catch (cause) {
    throw new Error('SPECDOX_RUN is not JSON. Only the specdox command should set it.', { cause });
  }
}

/** The settings that are also fields of the report. */
export function storedSettings(): StoredSettings {
  const { shard, suite, projects, split, revision, partial } = runSettings();
  return { shard, suite, projects, split, revision, partial };
}

function valuesOf(flag: string, words: string[]): string[] {
  return words.flatMap((word, index) => {
    if (word === flag) return words.slice(index + 1, index + 2);
    return word.startsWith(`${flag}=`) ? [word.slice(flag.length + 1)] : [];
  });
}

/** The options in `node.config.json`, as flags. Node does not put them in `execArgv`. */
function configuredFlags(given: string[]): string[] {
  const byDefault = given.includes('--experimental-default-config-file');
  const file = valuesOf('--experimental-config-file', given).at(-1);
  if (file === undefined && !byDefault) return [];
  try {
    const config = readJson(path.resolve(workingFolder, file ?? 'node.config.json'));
    // Node renamed the `testRunner` section to `test`. A `test` section also turns `--test` on.
    const { nodeOptions, testRunner, test } = config as Partial<Record<string, object>>;
    return Object.entries<unknown>({
      ...nodeOptions,
      ...testRunner,
      ...(test && { test: true, ...test }),
    }).flatMap(([name, values]) =>
      [values].flat().map((value) => (value === true ? `--${name}` : `--${name}=${String(value)}`)),
    );
  } catch {
    // Node has already read the file, and would not have started if it were invalid.
    return [];
  }
}

let configured: string[] | undefined;

function nodeFlags(): string[] {
  const given = nodeArguments();
  return [...(configured ??= configuredFlags(given)), ...given];
}

export const hasNodeFlag = (flag: string): boolean => nodeFlags().includes(flag);

/** Every value that this process was given for one of Node's options, in order. */
export const nodeOption = (flag: string): string[] => valuesOf(flag, nodeFlags());
