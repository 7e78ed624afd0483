import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync } from 'node:fs';
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const nodeMajor = Number.parseInt(process.versions.node);
export const permissionFlag = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'specdox-test-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// What the surrounding run or CI service sets must not reach the runs under test.
const inherited = /^(CI$|GITHUB_|NODE_TEST_|NODE_OPTIONS$|SPECDOX_|(NO|FORCE)_COLOR$)/;
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !inherited.test(name)),
);

/** Starts a process. `done` resolves to `{ code, signal, stdout, stderr }`. */
export function start(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, {
    timeout: 180_000,
    ...options,
    env: { ...cleanEnv, ...env },
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => (printed[name] += text));
  }
  const done = once(child, 'close').then(([code, signal]) => ({ code, signal, ...printed }));
  return { child, done };
}

/**
 * A temporary ESM project that holds `files` (path to content) and has the built specdox, and the
 * development packages named in `packages`, in its node_modules.
 */
export function project(files = {}, { packages = [], linked = true } = {}) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  const write = (path, content) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  };
  const link = (name, target) => {
    const path = join(folder, 'node_modules', name);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(target, path, 'junction');
  };
  write('package.json', '{ "type": "module" }');
  for (const [path, content] of Object.entries(files)) write(path, content);
  if (linked) link('specdox', checkout);
  for (const name of packages) link(name, join(checkout, 'node_modules', name));

  const node = (args, options) => start(process.execPath, args, { cwd: folder, ...options }).done;
  return {
    folder,
    write,
    read: (path) => readFileSync(join(folder, path), 'utf8'),
    node,
    specdox: (args = [], options) => node([join(checkout, 'dist/cli.js'), ...args], options),
  };
}

/** Runs `source` as the one spec file `a.spec.js` under `node --test`. */
export function runSpec(source, { reporter = 'specdox', args = [], env, packages } = {}) {
  const flags = ['--test', `--test-reporter=${reporter}`, ...args];
  return project({ 'a.spec.js': source }, { packages }).node([...flags, 'a.spec.js'], { env });
}
