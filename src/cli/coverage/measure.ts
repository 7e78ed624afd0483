import { entryIn, fs, isOwn, isScript, listUpTo, memoized } from '../../base/index.js';
import { shortPath } from '../paths.js';
import type { CachedMap, ProcessCoverage, ScriptCoverage, SourceMap } from './counts.js';
import { wholeOf } from './counts.js';
import type { CoverageScope } from './scope.js';
import { MeasuredFile } from './source.js';
import { fileOf, type Locator, locatorFor, mapOnDisk, originsOf, pointsOf } from './source-map.js';

/** A source file, and how to find its parts in one script. */
type Target = [source: MeasuredFile, locate: Locator];

const UNFINISHED = 'Some coverage is missing, since a process had not finished writing it.';
const NO_BLOCKS = 'Some coverage is missing, since a process used a debugger or a compile cache.';

const exists = memoized((file: string) => fs.existsSync(file));

/** Whether `lineLengths` add up to the script's length, with or without the two lines of `attachSourceMap`. */
const hasLengths = (script: ScriptCoverage, lineLengths: number[]): boolean =>
  [lineLengths, lineLengths.slice(0, -2)].some(
    (lines) => lines.reduce((sum, line) => sum + line + 1, -1) === wholeOf(script)?.endOffset,
  );

/** Adds up what the processes of a run wrote, for each source file in scope. */
export class Measurement {
  readonly #scope: CoverageScope;
  readonly #sources = new Map<string, MeasuredFile | undefined>();
  /** A cache, since every process that loads a compiled file reports the same source map. */
  readonly #targetsOfMap = new Map<string, Target[]>();
  readonly #losses = new Set<string>();

  constructor(scope: CoverageScope) {
    this.#scope = scope;
  }

  addProcess(file: string): void {
    let coverage: ProcessCoverage;
    try {
      coverage = JSON.parse(fs.readFileSync(file, 'utf8')) as ProcessCoverage;
    } catch {
      this.#losses.add(UNFINISHED);
      return;
    }
    for (const script of coverage.result) {
      // Skip specdox's own scripts, including the blank one that attaches a source map and would count as fully run.
      if (isOwn(script.url)) continue;
      // Module mocks, and the DSL's calls at the user's source position, use a file's name but not its code.
      if (/^node:|[?&]node-test-mock=|#\/node_modules\/$/.test(script.url)) continue;
      const map = coverage['source-map-cache']?.[script.url];
      for (const [source, locate] of this.#targetsOf(script, map)) {
        // Without block coverage, every line of a called function would seem to have run.
        if (script.functions[0]?.isBlockCoverage) source.add(script, locate);
        else this.#losses.add(NO_BLOCKS);
        source.wasCounted = true;
      }
    }
  }

  /** The measured files by path, and notes on what could not be counted. */
  finish(): { sources: [string, MeasuredFile][]; notes: string[] } {
    const { included } = this.#scope;
    for (const file of included) this.#sourceOf(file);
    const sources = [...this.#sources].filter(
      (entry): entry is [string, MeasuredFile] =>
        !!entry[1] && (entry[1].wasLoaded || included.has(entry[0])),
    );
    const notes = sources
      .filter(([, source]) => source.wasLoaded && !source.wasCounted)
      .map(
        ([file]) =>
          `${shortPath(file)} counts as not run, since the code that ran is not its text. ` +
          'It was edited, or it was compiled without an up-to-date source map.',
      );
    const unread = sources.filter(([, { isByLine }]) => isByLine).map(([file]) => shortPath(file));
    if (unread.length > 0) {
      notes.push(
        `Coverage could not read the syntax of ${listUpTo(10, unread)}. ` +
          'It counts no branches or functions there, and obeys no hints.',
      );
    }
    return { sources, notes: [...notes, ...this.#losses] };
  }

  /** Undefined for a file that is not measured. */
  #sourceOf(file: string): MeasuredFile | undefined {
    return entryIn(this.#sources, file, () => {
      const source = this.#scope.has(file) && new MeasuredFile(file, fs.readFileSync(file, 'utf8'));
      return source && source.isMeasured ? source : undefined;
    });
  }

  #targetsOf(script: ScriptCoverage, cached: CachedMap | undefined): Target[] {
    const file = fileOf(script.url) ?? '';
    const isMisread = cached !== undefined && !originsOf(cached.data).some(exists);
    const map = (isMisread ? mapOnDisk(file) : undefined) ?? cached?.data;
    const origins = originsOf(map);
    const lineLengths = cached?.lineLengths ?? [];
    // Node keeps one map for a URL, though `import` and `require` may each have compiled the file.
    const fits = hasLengths(script, lineLengths);
    const mapped = map && fits ? this.#mapped(map, lineLengths) : [];
    // Build output is reported as its sources, unless `--coverage-include` names the output itself.
    const standsForSources = origins.includes(file) || !this.#scope.included.has(file);
    if (fits && origins.some(exists) && standsForSources) return mapped;

    const source = this.#sourceOf(file);
    if (!source) return mapped;
    // The loader's stand-in for a style sheet has no map, and nor has node:test's mock of a
    // CommonJS module, which also has no function.
    const mayBeStandIn = !cached && (!isScript(file) || script.functions.length === 1);
    // A compiled file whose map does not fit may match its source's length by chance, so do not rely on that.
    const locate = origins.includes(file) ? undefined : source.locatorIn(script);
    source.wasLoaded ||= locate !== undefined || !mayBeStandIn;
    return locate ? [...mapped, [source, locate]] : mapped;
  }

  #mapped(map: SourceMap, lineLengths: number[]): Target[] {
    const origins = originsOf(map);
    const sources = origins.flatMap((origin) => this.#sourceOf(origin) ?? []);
    if (sources.length === 0) return [];
    for (const source of sources) source.wasLoaded = true;
    // The last line holds the map itself, whose length varies with the query.
    const key = JSON.stringify([origins, map.mappings ?? map.sections, lineLengths.slice(0, -1)]);
    return entryIn(this.#targetsOfMap, key, () =>
      [...pointsOf(map, lineLengths)].flatMap(([origin, { content, points }]): Target[] => {
        const source = this.#sourceOf(origin);
        if (!source || (content && content !== source.text)) return [];
        return [[source, locatorFor(source.text, points)]];
      }),
    );
  }
}
