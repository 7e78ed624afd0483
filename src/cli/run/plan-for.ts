// What the command tells its workers and its reporters.
import type { Plan } from '../../protocol/index.js';
import type { RunSettings } from '../../report/index.js';
import type { Suite } from '../discover.js';
import { Misuse } from '../exit.js';
import type { Options } from '../options.js';
import { specifierFor } from '../project-modules.js';
import { loadingFor } from './typescript.js';

const spelt = ({ source, flags }: RegExp): [string, string] => [source, flags];

function required(name: string): string {
  const specifier = specifierFor(name);
  if (specifier !== undefined) return specifier;
  throw new Misuse(`--require: there is no file or installed package ${name}.`);
}

/** `files` are the project's files in the whole suite. Call it in the project's folder. */
export function planFor(options: Options, files: string[], lines: Suite['lines']): Plan {
  const { runner } = options;
  return {
    isolate: options.isolate,
    fresh: options.fresh,
    names: options.names.map(spelt),
    contexts: options.contexts.map(spelt),
    lines,
    timeout: options.timeout,
    retry: options.retry,
    shuffleSeed: options.shuffle,
    bail: options.bail ?? false,
    forceExit: options.forceExit ?? false,
    requires: options.requires.map(required),
    loading: loadingFor(options),
    tags: options.tags,
    list: options.list ?? false,
    repeat: options.repeat,
    silent: options.silent,
    environment: options.environment,
    environmentOptions: options.environmentOptions,
    project: options.projectName,
    isFullTitle: runner?.titleFlag !== undefined,
    runner:
      runner?.settings === undefined
        ? undefined
        : {
            name: runner.name,
            settings: runner.settings,
            files: runner.sharesState ? files : undefined,
          },
  };
}

/** The options that reporters read from the environment, as under `node --test`. */
export function environmentOfRun(options: Options, stored: RunSettings): NodeJS.ProcessEnv {
  const { slowest, rerunFlags } = options;
  const settings: RunSettings = { ...stored, slowest, rerun: true, rerunFlags };
  return {
    SPECDOX_RUN: JSON.stringify(settings),
    ...(options.fullTrace && { SPECDOX_FULL_TRACE: '1' }),
  };
}

/** The options that a project's spec processes read from the environment. */
export const environmentOfSpecs = (options: Options): NodeJS.ProcessEnv => ({
  ...options.env,
  ...(options.forbidEmpty && { SPECDOX_FORBID_EMPTY: '1' }),
  ...(options.vars && { SPECDOX_VARS: '1' }),
  ...(options.update && { SPECDOX_UPDATE: '1' }),
});
