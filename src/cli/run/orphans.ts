// Makes sure that workers end with the command. A killed command cannot clean up, and a worker in
// an endless loop notices nothing, so a helper shell kills the workers when its stdin closes.
// Windows ends the children of a process by itself.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';

/** Each input line replaces the list of process ids. At the end of input, those processes are killed. */
const SCRIPT = 'while read -r line; do pids=$line; done; [ -z "$pids" ] || kill -9 $pids';

const alive = new Set<ChildProcess>();
let shell: Socket | null | undefined;

function startShell(): Socket | null {
  if (process.platform === 'win32') return null;
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn('/bin/sh', ['-c', SCRIPT], { stdio: ['pipe', 'ignore', 'ignore'] });
  // Where there is no shell, a worker still ends when it next reports.
  child.on('error', () => undefined).unref();
  return (child.stdin as Socket | undefined)?.on('error', () => undefined).unref() ?? null;
}

function tellShell(): void {
  shell?.write(`${[...alive].map(({ pid }) => pid).join(' ')}\n`);
}

export function endWithCommand(child: ChildProcess): void {
  if (child.pid === undefined) return;
  if (shell === undefined) {
    shell = startShell();
    process.on('exit', () => {
      for (const each of alive) each.kill('SIGKILL');
      alive.clear();
      tellShell();
    });
  }
  alive.add(child);
  tellShell();
  child.on('exit', () => {
    alive.delete(child);
    tellShell();
  });
}
