// The inline snapshots of one source file.
import { entryIn, UsageError } from '../../base/index.js';
import type { Place } from '../../protocol/index.js';
import { editFile, hasChangedInRun, lineEndingOf, readText, shownPath } from './files.js';
import { type SnapshotCall, findCalls } from './find-calls.js';
import { Slot } from './slot.js';
import { indented } from './snapshot-file.js';

const CHANGED = 'it was changed during the run. Run again';

/** The text that an argument stands for: without the layout that `literalOf` or a formatter gave it. */
export function textIn(argument: string): string {
  const end = argument.lastIndexOf('\n');
  if (!argument.startsWith('\n') || argument.slice(end).trim() !== '') return argument;
  const lines = argument.slice(1, end).split('\n');
  const indent = indentOf(lines[0] ?? '');
  return lines
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
    .join('\n');
}

const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? '';

function literalOf(text: string, indent: string): string {
  const escaped = text.replace(/\\|`|\$\{/g, '\\$&');
  if (!text.includes('\n')) return `\`${escaped}\``;
  const deeper = indent + (indent.includes('\t') ? '\t' : '  ');
  return `\`\n${indented(escaped, deeper)}\n${indent}\``;
}

/** Whether the argument at `position` is this text, or is left out if there is no text. */
function holds({ args }: SnapshotCall, position: number, text: string | undefined): boolean {
  if (text === undefined) return args.length === position;
  const literal = args[position]?.text;
  return literal !== undefined && textIn(literal) === text;
}

/** The offset at which each line starts. A byte order mark takes no column. */
const lineStartsOf = (source: string): number[] =>
  Array.from(
    source.matchAll(/^\ufeff?|\r\n|[\n\r\u2028\u2029]/g),
    (end) => end.index + end[0].length,
  );

export class SourceFile {
  /** By the place of the call. */
  readonly slots = new Map<string, Slot>();
  /** By the index of the call, which stays the same when another run writes snapshots here. */
  readonly #edits = new Map<number, { slot: Slot; position: number }>();
  #loaded: string | undefined;
  #parsed: { calls: SnapshotCall[]; lineStarts: number[] } | undefined;

  constructor(readonly path: string) {}

  /** Keeps the source text that this run's stack traces refer to. Throws if the file has changed during the run. */
  remember(): void {
    if (this.#loaded !== undefined) return;
    const text = readText(this.path);
    if (text === undefined) throw this.#refusal('there is no such file. Use matchSnapshot');
    if (hasChangedInRun(this.path)) throw this.#refusal(CHANGED);
    this.#loaded = text;
  }

  slotFor({ line, column }: Place, stored: string | undefined): Slot {
    return entryIn(this.slots, `${line}:${column}:${stored ?? ''}`, () => new Slot(stored));
  }

  /** Finds the call whose argument at `position` will get the slot's text. Throws if there is no such call. */
  bind(slot: Slot, { line, column }: Place, position: number): void {
    this.remember();
    const source = this.#loaded ?? '';
    const { calls, lineStarts } = (this.#parsed ??= {
      calls: findCalls(source, this.path),
      lineStarts: lineStartsOf(source),
    });
    const [from = Infinity, to = Infinity] = lineStarts.slice(line - 1, line + 1);
    // A source map may be a few columns off.
    const near = calls.filter(({ start, end }) => start < to && from < end);
    const call =
      near.length === 1 ? near[0] : near.find(({ start }) => start === from + column - 1);
    const index = call ? calls.indexOf(call) : -1;
    const argument = call?.args[position];
    if (argument && argument.text === undefined)
      throw this.#refusal('the argument is not a literal. Remove it, or use matchSnapshot');
    if (
      !call ||
      !holds(call, position, slot.stored) ||
      (this.#edits.get(index)?.slot ?? slot) !== slot
    )
      throw this.#refusal(`line ${line} does not hold this call. Use matchSnapshot`);
    this.#edits.set(index, { slot, position });
  }

  /** The slots for which `bind` has found a call. */
  get bound(): Slot[] {
    return Array.from(this.#edits.values(), ({ slot }) => slot);
  }

  save(changed: ReadonlySet<Slot>): void {
    if (changed.size === 0) return;
    editFile(this.path, (source = '') => {
      const calls = findCalls(source, this.path);
      if (calls.length !== this.#parsed?.calls.length) throw this.#refusal(CHANGED);
      const replacements = calls.flatMap((call, index) => {
        const { slot, position = 0 } = this.#edits.get(index) ?? {};
        if (!slot || !changed.has(slot)) return [];
        if (!holds(call, position, slot.stored) && !holds(call, position, slot.change))
          throw this.#refusal(CHANGED);
        const indent = indentOf(source.slice(source.lastIndexOf('\n', call.start) + 1, call.start));
        const literal = literalOf(slot.change ?? '', indent).replaceAll('\n', lineEndingOf(source));
        const [argument, pattern] = [call.args[position], call.args[position - 1]];
        if (argument) return { ...argument, text: literal };
        const start = pattern?.end ?? call.end - 1;
        return { start, end: start, text: pattern ? `, ${literal}` : literal };
      });
      let [written, done] = ['', 0];
      for (const { start, end, text } of replacements.sort(
        (one, other) => one.start - other.start,
      )) {
        written += source.slice(done, start) + text;
        done = end;
      }
      return written + source.slice(done);
    });
  }

  #refusal(why: string): UsageError {
    return new UsageError(
      `the inline snapshot cannot be written into ${shownPath(this.path)}: ${why}`,
    );
  }
}
