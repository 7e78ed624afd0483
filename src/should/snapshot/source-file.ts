// The inline snapshots of one source file.
import { entryIn, UsageError } from '../../base/index.js';
import type { Place } from '../../protocol/index.js';
import { indented } from './file-format.js';
import { hasChangedInRun, lineEndingOf, readText, replaceFile, shownPath } from './files.js';
import type { Call, findCalls } from './find-calls.js';
import { Slot } from './slot.js';

/** The text that an argument stands for: without the layout that `literalOf` or a formatter gave it. */
export function textIn(argument: string): string {
  const end = argument.lastIndexOf('\n');
  if (!argument.startsWith('\n') || argument.slice(end).trim() !== '') return argument;
  const lines = argument.slice(1, end).split('\n');
  const indent = /^[ \t]*/.exec(lines[0] ?? '')?.[0] ?? '';
  return lines
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
    .join('\n');
}

function literalOf(text: string, indent: string): string {
  const escaped = text.replace(/\\|`|\$\{/g, '\\$&');
  if (!text.includes('\n')) return `\`${escaped}\``;
  const deeper = indent + (indent.includes('\t') ? '\t' : '  ');
  return `\`\n${indented(escaped, deeper)}\n${indent}\``;
}

interface Parsed {
  bom: string;
  source: string;
  calls: Call[];
}

export class SourceFile {
  /** By the place of the call. */
  readonly slots = new Map<string, Slot>();
  /** By the index of the call, which stays the same when another process writes snapshots here. */
  private readonly edits = new Map<number, Slot>();
  private calls: Call[] | undefined;

  constructor(readonly path: string) {}

  slotFor({ line, column }: Place, stored: string | undefined): Slot {
    return entryIn(this.slots, `${line}:${column}:${stored ?? ''}`, () => new Slot(stored));
  }

  /** Finds the call that the slot's text will be written into, or says why there is none. */
  bind(slot: Slot, { line, column }: Place): void {
    if (!this.calls) {
      const { calls } = this.parse();
      if (hasChangedInRun(this.path))
        throw this.refusal('it was changed during the run. Run again');
      this.calls = calls;
    }
    // A source map may be a few columns off.
    const near = this.calls.filter((call) => call.line <= line && line <= call.lastLine);
    const call =
      near.length === 1 ? near[0] : near.find((at) => at.line === line && at.column === column);
    const index = call ? this.calls.indexOf(call) : -1;
    if (call?.text === null)
      throw this.refusal('the argument is not a literal. Remove it, or use matchSnapshot');
    if (!call || !holds(call, slot) || (this.edits.get(index) ?? slot) !== slot)
      throw this.refusal(`line ${line} does not hold this call. Use matchSnapshot`);
    this.edits.set(index, slot);
  }

  /** The slots whose texts are in the file now. */
  save(): Slot[] {
    const edits = [...this.edits].filter(([, { change }]) => change !== undefined);
    if (edits.length === 0) return [];
    const { bom, source, calls } = this.parse();
    const [lines, lineEnding] = [source.split(/\r\n|[\n\r\u2028\u2029]/), lineEndingOf(source)];
    let [written, done] = [bom, 0];
    for (const [index, slot] of edits.sort(([one], [other]) => one - other)) {
      const [call, text = ''] = [calls[index], slot.change];
      const isAsItWas = calls.length === this.calls?.length && call !== undefined;
      if (!isAsItWas || !(holds(call, slot) || holds(call, { stored: text })))
        throw this.refusal('it was changed during the run. Run again');
      const indent = /^[ \t]*/.exec(lines[call.line - 1] ?? '')?.[0] ?? '';
      written +=
        source.slice(done, call.start) + literalOf(text, indent).replaceAll('\n', lineEnding);
      done = call.end;
    }
    replaceFile(this.path, written + source.slice(done));
    return edits.map(([, slot]) => slot);
  }

  private parse(): Parsed {
    const content = readText(this.path);
    if (content === undefined) throw this.refusal('there is no such file. Use matchSnapshot');
    const bom = content.startsWith('\ufeff') ? '\ufeff' : '';
    const source = content.slice(bom.length);
    // `require`, because a check has to answer at once.
    const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    const parser = require('./find-calls.js') as { findCalls: typeof findCalls };
    try {
      return { bom, source, calls: parser.findCalls(source, this.path) };
    } catch (error) {
      throw this.refusal(`it cannot be parsed (${(error as Error).message}). Use matchSnapshot`);
    }
  }

  private refusal(why: string): UsageError {
    return new UsageError(
      `the inline snapshot cannot be written into ${shownPath(this.path)}: ${why}`,
    );
  }
}

const holds = ({ text }: Call, { stored }: Pick<Slot, 'stored'>): boolean =>
  (typeof text === 'string' ? textIn(text) : text) === stored;
