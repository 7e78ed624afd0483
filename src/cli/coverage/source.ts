import type { Hits } from '../../report/index.js';
import {
  counterFor,
  countUpTo,
  functionStartsAround,
  type ScriptCoverage,
  wholeOf,
} from './counts.js';
import { linesOf, type SourceLine } from './lines.js';
import { layoutOf, type Region } from './regions.js';
import type { Locator } from './source-map.js';

/** One source file, and the sum of the counts of every copy of it that was loaded. */
export class MeasuredFile {
  /** Without a byte order mark. */
  readonly text: string;
  readonly isMeasured: boolean;
  readonly isByLine: boolean;
  /** `wasLoaded`: a script came from this file. `wasCounted`: such a script could be matched to the text. */
  wasLoaded = false;
  wasCounted = false;
  readonly #hasMark: boolean;
  readonly #isTyped: boolean;
  readonly #regions: Region[];
  readonly #lines: SourceLine[];
  readonly #lineCounts: number[];
  readonly #regionCounts: number[];

  constructor(file: string, content: string) {
    this.text = content.replace(/^\uFEFF/, '');
    this.#hasMark = this.text !== content;
    this.#isTyped = /\.[cm]?ts$/.test(file);
    const layout = layoutOf(file, this.text);
    this.isMeasured = layout.isMeasured;
    this.isByLine = layout.isByLine ?? false;
    this.#regions = layout.regions;
    this.#lines = linesOf(this.text, layout);
    this.#lineCounts = this.#lines.map(() => 0);
    this.#regionCounts = this.#regions.map(() => 0);
  }

  /**
   * Locates spans in a script without a source map, if its length shows that it may be this text. Node's type
   * stripping keeps every offset, and appends a comment with the URL. Only `require` keeps a byte order mark.
   */
  locatorIn(script: ScriptCoverage): Locator | undefined {
    const extra = (wholeOf(script)?.endOffset ?? 0) - this.text.length;
    const shift = this.#hasMark && extra === 1 ? 1 : 0;
    const longestComment = `\ufeff\n\n//# sourceURL=${script.url};`.length;
    const fits = extra === shift || (this.#isTyped && extra > 0 && extra <= longestComment);
    return fits ? ([original]) => ({ original, generated: [original + shift] }) : undefined;
  }

  add(script: ScriptCoverage, locate: Locator): void {
    const countAt = counterFor(script);
    const counts = [wholeOf(script)?.count ?? 0];
    for (const [at, { probe, parent, name }] of this.#regions.entries()) {
      if (at === 0) continue;
      const { original = 0, generated = [] } = locate(probe) ?? {};
      const around = counts[parent] ?? 0;
      const offsets = this.#isInInnerFunction(original, at)
        ? generated.flatMap((offset) =>
            around > 0 ? this.#beforeFunction(script, offset, at) : [],
          )
        : generated;
      // A compiler may fold a statement into another, but a function that it dropped never ran.
      const otherwise = generated.length === 0 && name === undefined ? around : 0;
      const count = offsets.reduce((most, offset) => Math.max(most, countAt(offset)), otherwise);
      // A compiler's own helpers may be mapped to the file's first statement.
      counts.push(parent === 0 && name === undefined ? Math.min(count, counts[0] ?? 0) : count);
    }
    for (const [at, count] of counts.entries()) (this.#regionCounts[at] as number) += count;
    for (const [at, { regions, isIgnored }] of this.#lines.entries()) {
      const most = (isIgnored ? [0] : regions).reduce((a, b) => Math.max(a, counts[b] ?? 0), 0);
      (this.#lineCounts[at] as number) += most;
    }
  }

  /** oxc's maps do not name the start of an arrow function, but only places inside it. */
  #isInInnerFunction(offset: number, region: number): boolean {
    for (let at = region + 1, inner; (inner = this.#regions[at]) && inner.span[0] < offset; at++) {
      if (inner.name !== undefined && inner.span[1] > offset) return true;
    }
    return false;
  }

  /** For a region that begins with a function: turns an offset in that function into one with the region's count. */
  #beforeFunction(script: ScriptCoverage, offset: number, region: number): number {
    const starts = functionStartsAround(script, offset);
    const { name, span } = this.#regions[region] as Region;
    if (name === undefined) return starts.at(-1) ?? offset;
    let [outer, depth] = [this.#regions[region], 0];
    for (; outer?.name !== undefined && outer.span[1] === span[1]; depth++)
      outer = this.#regions[outer.parent];
    return starts[depth] ?? offset;
  }

  hits(): Hits {
    // In a file that was never loaded, only the lines that a hint exempts count as run.
    const lines = this.wasLoaded
      ? this.#lineCounts
      : this.#lines.map(({ isIgnored }) => Number(isIgnored));
    const hits: Hits = { lines, functions: [], branches: [] };
    const lineStarts = this.#lines.map(({ start }) => start);
    for (const [at, region] of this.#regions.entries()) {
      const { span, probe, parent, name, isBranch, lacksElse, isIgnored } = region;
      const line = countUpTo(lineStarts, probe[0]);
      const count = this.#regionCounts[at] ?? 0;
      if (this.#lines[line - 1]?.ignoresAll || this.#regions[parent]?.isIgnored) continue;
      if (name !== undefined) hits.functions.push([countUpTo(lineStarts, span[0]), count, name]);
      if (isBranch && !isIgnored) hits.branches.push([line, count]);
      if (lacksElse) {
        hits.branches.push([line, Math.max(0, (this.#regionCounts[parent] ?? 0) - count)]);
      }
    }
    return hits;
  }
}
