import type { Key } from 'node:readline';

interface KeyActions {
  all: () => void;
  failed: () => void;
  again: () => void;
  update: () => void;
  filter: (by: 'name' | 'path', text: string) => void;
  quit: (exitCode?: number) => void;
}

export const KEY_HELP = [
  '  a  run all specs       t  filter by spec name   u      update snapshots',
  '  f  run failed files    p  filter by file path   Enter  run again          q  quit',
].join('\n');

const PROMPTS = { name: 'Spec name', path: 'File path' };

/** Gives false where there is no terminal to read from. */
export function listenToKeys(actions: KeyActions): boolean {
  const { stdin, stderr } = process;
  if (!stdin.isTTY || !stderr.isTTY) return false;
  let prompt: { by: 'name' | 'path'; typed: string[] } | undefined;

  function command(name: string | undefined): void {
    if (name === 'a') actions.all();
    else if (name === 'f') actions.failed();
    else if (name === 'u') actions.update();
    else if (name === 'q') actions.quit();
    else if (name === 'return' || name === 'enter') actions.again();
    else if (name === 't' || name === 'p')
      prompt = { by: name === 't' ? 'name' : 'path', typed: [] };
  }

  process.getBuiltinModule('node:readline').emitKeypressEvents(stdin);
  stdin.setRawMode(true).on('keypress', (text: string | undefined, { name, ctrl }: Key) => {
    if (ctrl) {
      if (name === 'c' || name === 'd') actions.quit(name === 'c' ? 130 : undefined);
    } else if (!prompt) command(name);
    else if (name === 'return' || name === 'enter' || name === 'escape') {
      const { by, typed } = prompt;
      prompt = undefined;
      stderr.write('\r\x1b[K');
      if (name !== 'escape') actions.filter(by, typed.join(''));
    } else if (name === 'backspace') prompt.typed.pop();
    else if (text !== undefined && text >= ' ') prompt.typed.push(text);
    if (prompt)
      stderr.write(`\r\x1b[K${PROMPTS[prompt.by]} (Esc cancels): ${prompt.typed.join('')}`);
  });
  return true;
}
