// Runs the command on a real pseudo-terminal, which util-linux's `script` provides.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { checkout, start } from '../support/project.js';

export const hasPseudoTerminal = spawnSync('script', ['-qec', 'true', '/dev/null']).status === 0;

/** The lines that a terminal shows after this text, with those that have scrolled off it. */
export function screenOf(text, columns = 80) {
  const lines = [[]];
  let [row, column] = [0, 0];
  // eslint-disable-next-line no-control-regex
  for (const [token, count, code] of text.matchAll(/\x1b\[([\d;]*)([A-Za-z])|[^]/gu)) {
    if (code === 'A') row--;
    else if (code === 'C') column += Number(count);
    else if (code === 'K') lines[row].splice(column);
    else if (code)
      assert.equal(code, 'm', `The terminal was sent an unknown code: ${count}${code}`);
    else if (token === '\r') column = 0;
    else if (token === '\n') lines[++row] ??= [];
    else {
      const width = /\p{Script=Han}/u.test(token) ? 2 : 1;
      if (column + width > columns)
        [lines[row + 1], row, column] = [lines[row + 1] ?? [], row + 1, 0];
      lines[row][column] = token;
      if (width === 2) lines[row][column + 1] = '';
      column += width;
    }
  }
  return lines
    .map((line) =>
      Array.from(line, (cell = ' ') => cell)
        .join('')
        .trimEnd(),
    )
    .join('\n')
    .trimEnd();
}

/** `tail` follows the command in a shell. `screen()` gives what the terminal shows by now. */
export function launchOnTerminal({ folder }, tail, { columns = 80, rows = 24, env } = {}) {
  const command = `"${process.execPath}" "${join(checkout, 'dist/cli.js')}" ${tail}`;
  const args = ['-qec', `stty cols ${columns} rows ${rows}; exec ${command}`, '/dev/null'];
  const run = start('script', args, {
    cwd: folder,
    env: { TERM: 'xterm', SHELL: '/bin/sh', ...env },
  });
  const running = { ...run, printed: '', screen: () => screenOf(running.printed, columns) };
  run.child.stdout.on('data', (text) => (running.printed += text));
  return running;
}
