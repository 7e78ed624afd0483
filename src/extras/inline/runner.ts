// The runner marks the processes of spec files with NODE_TEST_CONTEXT, but a program that a spec
// starts inherits the mark. Only the ancestor processes tell the two apart. When in doubt, assume
// the runner, since specs that silently never ran would be the worse mistake.

import { fs } from '../../base/light.js';

interface Ancestor {
  command: string;
  parent: number;
}

/** Matches a program's folder. An absolute path may hold spaces, but not before `-` or `/`, which start an argument. */
const FOLDER = String.raw`(?:/(?:(?! [-/]).)*/|\S*)`;
/** `node`, any options with their values, and `--test`. */
const RUNNER = new RegExp(String.raw`^${FOLDER}node[\w.-]*(?: -\S+(?: [^-\s]\S*)?)* --test(?: |$)`);
const SHELL = new RegExp(`^${FOLDER}sh -c `);

function ancestorOf(pid: number): Ancestor | undefined {
  try {
    if (process.platform === 'linux') {
      const read = (name: string): string => fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
      const parent = Number(/^PPid:\s*(\d+)/m.exec(read('status'))?.[1]);
      // Replace spaces inside arguments, so that they are not taken for separators.
      return { command: read('cmdline').replaceAll(' ', '_').replaceAll('\0', ' '), parent };
    }
    if (process.platform === 'win32') return undefined;
    const args = ['-ww', '-o', 'ppid=', '-o', 'args=', '-p', String(pid)];
    const { execFileSync } = process.getBuiltinModule('node:child_process');
    const row = execFileSync('ps', args, { encoding: 'utf8', stdio: 'pipe' });
    const [, parent, command = ''] = /^\s*(\d+)\s+(.*)/.exec(row) ?? [];
    return { command, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

export function wasStartedByRunner(): boolean {
  const { argv0, execPath, env, ppid } = process;
  // The runner starts Node by its full path, and opens an IPC channel only to watch.
  if (argv0 !== execPath || (process.send && !env.WATCH_REPORT_DEPENDENCIES)) return false;
  // The specdox command and reporters put their process id in SPECDOX_CHANNEL.
  const announcer = Number.parseInt(env.SPECDOX_CHANNEL ?? '');
  const parent = ancestorOf(ppid);
  if (parent === undefined) return Number.isNaN(announcer) || announcer === ppid;
  if (RUNNER.test(parent.command)) return true;
  if (announcer === ppid) return true;
  if (SHELL.test(parent.command)) return false;
  // The parent is now either a spec or a script that calls `run()`. It is a spec if its own parent is a runner.
  return announcer !== parent.parent && !RUNNER.test(ancestorOf(parent.parent)?.command ?? '');
}
