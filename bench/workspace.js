import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const here = import.meta.dirname;
const scratch = mkdtempSync(join(tmpdir(), 'specdox-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Copies specdox from a checkout as an install would, and links what it depends on. */
function install(checkout, modules) {
  for (const part of ['package.json', 'dist']) {
    cpSync(join(checkout, part), join(modules, 'specdox', part), { recursive: true });
  }
  symlinkSync(join(checkout, 'node_modules'), join(modules, 'specdox/node_modules'), 'junction');
}

const modules = join(scratch, 'node_modules');
install(join(here, '..'), modules);
for (const name of readdirSync(join(here, 'node_modules')).filter(
  (name) => !name.startsWith('.') && name !== 'tsx',
)) {
  symlinkSync(join(here, 'node_modules', name), join(modules, name), 'junction');
}

/** BASELINE names a built checkout of an earlier release, to run beside this one. */
export const hasBaseline = process.env.BASELINE !== undefined;
const baseline = join(scratch, 'baseline');
if (hasBaseline) install(resolve(process.env.BASELINE), join(baseline, 'node_modules'));

export const programs = {
  specdox: join(modules, 'specdox/dist/cli.js'),
  baseline: join(baseline, 'node_modules/specdox/dist/cli.js'),
  mocha: join(here, 'node_modules/.bin/mocha'),
  jest: join(here, 'node_modules/.bin/jest'),
  vitest: join(here, 'node_modules/.bin/vitest'),
};

/** A project that holds `files`. Returns a function that runs node in it. */
export function workspace(files, { type = 'module', hasTsx = false, isBaseline = false } = {}) {
  const cwd = mkdtempSync(join(isBaseline ? baseline : scratch, 'project-'));
  for (const [path, content] of Object.entries({
    'package.json': JSON.stringify({ type }),
    ...files,
  })) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
  }
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  if (hasTsx)
    symlinkSync(join(here, 'node_modules/tsx'), join(cwd, 'node_modules/tsx'), 'junction');
  return (args, { through = [], env } = {}) => {
    const [command, ...rest] = [...through, process.execPath, ...args];
    return spawnSync(command, rest, {
      cwd,
      encoding: 'utf8',
      maxBuffer: Infinity,
      env: { ...process.env, ...env },
    });
  };
}

export const median = (numbers) => numbers.toSorted((x, y) => x - y)[numbers.length >> 1];

export function succeeded(result) {
  if (result.status !== 0)
    throw new Error(`a run failed:\n${result.stdout}${result.stderr}`, { cause: result.error });
  return result;
}
