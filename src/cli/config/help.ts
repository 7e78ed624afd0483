import { definitionOf, flagOf, type OptionKey, KEYS } from './table.js';

const USAGE = `Usage: specdox [files, folders, globs, words or file:line] [options]
       specdox merge SHARD.json... [options]
       specdox scaffold OUTLINE [-o FILE]`;

const NOTES = `Each long option is also a key, in camelCase, of specdox.config.js or of "specdox"
in package.json. The command line wins, and --no-NAME turns an option off.
The exit code is 0 if the run passed, 1 if it failed, and 2 for wrong usage.`;

const WIDTH = 80;
const MARGIN = 29;

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(String.raw`\S.{0,${width - 1}}(?=\s|$)`, 'g')) ?? [];
}

function entryFor(key: OptionKey): string {
  const { heading, short, takes, help } = definitionOf(key);
  const { placeholder, isOptional } = takes;
  const value = placeholder ? (isOptional ? `[=${placeholder}]` : ` ${placeholder}`) : '';
  const usage = ` ${short ? `-${short},` : '   '} --${flagOf(key)}${value}`;
  const newLine = `\n${' '.repeat(MARGIN)}`;
  const start = usage.length < MARGIN ? usage.padEnd(MARGIN) : usage + newLine;
  const text = wrapped(help, WIDTH - MARGIN).join(newLine);
  return `${heading ? `\n${heading}:\n` : ''}${start}${text}`;
}

export function helpText(): string {
  const notes = wrapped(NOTES.replaceAll('\n', ' '), WIDTH);
  return [USAGE, ...KEYS.map(entryFor), '', ...notes, ''].join('\n');
}
