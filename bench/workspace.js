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
import { dirname, join } from 'node:path';

const here = import.meta.dirname;
const scratch = mkdtempSync(join(tmpdir(), 'specdox-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// specdox is copied, as an install would, and the peers are linked beside it.
const modules = join(scratch, 'node_modules');
for (const part of ['package.json', 'dist']) {
  cpSync(join(here, '..', part), join(modules, 'specdox', part), { recursive: true });
}
for (const name of readdirSync(join(here, 'node_modules')).filter(
  (name) => !name.startsWith('.') && name !== 'tsx',
)) {
  symlinkSync(join(here, 'node_modules', name), join(modules, name), 'junction');
}

export const programs = {
  specdox: join(modules, 'specdox/dist/cli.js'),
  mocha: join(here, 'node_modules/.bin/mocha'),
  jest: join(here, 'node_modules/.bin/jest'),
  vitest: join(here, 'node_modules/.bin/vitest'),
};

/** A project that holds `files`. Returns a function that runs node in it. */
export function workspace(files, { type = 'module', hasTsx = false } = {}) {
  const cwd = mkdtempSync(join(scratch, 'project-'));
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
