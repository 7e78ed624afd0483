import { entryIn, fs, path, url } from '../../base/index.js';
import { shortPath } from '../spec-files.js';
import { type CachedMap, type ProcessCoverage, type Script, wholeOf } from './script.js';
import type { Scope } from './scope.js';
import { Source } from './source.js';
import { type Locator, locatorFor, pointsOf } from './source-map.js';

type Target = [source: Source, locate: Locator];

const UNFINISHED = 'Some coverage is missing, since a process had not finished writing it.';
const NO_BLOCKS = 'Some coverage is missing, since a process used a debugger or a compile cache.';

/** Leaves out the query, by which loaders tell the copies of one file apart. */
function fileOf(name: string): string | undefined {
  try {
    return path.isAbsolute(name) ? name : url.fileURLToPath(name);
  } catch {
    return undefined;
  }
}

/** Adds up what the processes of a run wrote, for each source file in scope. */
export class Measurement {
  readonly #scope: Scope;
  readonly #sources = new Map<string, Source | undefined>();
  /** Every process that loads a compiled file repeats its map. */
  readonly #targetsOfMap = new Map<string, Target[]>();
  readonly #counted = new Set<Source>();
  readonly #losses = new Set<string>();

  constructor(scope: Scope) {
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
      // A module mock, and the DSL's call at the user's place, only borrow the file's name.
      if (/[?&]node-test-mock=|#\/node_modules\/$/.test(script.url)) continue;
      const map = coverage['source-map-cache']?.[script.url];
      for (const [source, locate] of this.#targetsOf(script, map)) {
        // With counts of calls alone, every line of a called function would seem to have run.
        if (script.functions[0]?.isBlockCoverage) source.add(script, locate);
        else this.#losses.add(NO_BLOCKS);
        this.#counted.add(source);
      }
    }
  }

  /** The files by path, and a sentence for whatever could not be counted. */
  finish(): { sources: [string, Source][]; notes: string[] } {
    const withCode = (): [string, Source][] =>
      [...this.#sources].filter((entry): entry is [string, Source] => entry[1]?.hasCode === true);
    const notes = withCode()
      .filter(([, source]) => !this.#counted.has(source))
      .map(
        ([file]) =>
          `${shortPath(file)} counts as not run, since the code that ran is not its text. ` +
          'It was edited, or it was compiled without an up-to-date source map.',
      );
    for (const file of this.#scope.included) this.#sourceOf(file);
    return { sources: withCode(), notes: [...notes, ...this.#losses] };
  }

  #sourceOf(file: string | undefined): Source | undefined {
    if (file === undefined) return undefined;
    return entryIn(this.#sources, file, () =>
      this.#scope.has(file) ? new Source(file, fs.readFileSync(file, 'utf8')) : undefined,
    );
  }

  #targetsOf(script: Script, map: CachedMap | undefined): Target[] {
    const file = fileOf(script.url);
    const length = wholeOf(script)?.endOffset ?? 0;
    // Node keeps one map for a URL, though `import` and `require` may each have compiled the file.
    const fits = map?.lineLengths?.reduce((sum, line) => sum + line + 1, -1) === length;
    const origins = (map?.data?.sources ?? []).map(fileOf);
    const mapped = map && fits ? this.#mapped(map, origins) : [];
    const isCompiled = origins.some((origin) => origin !== undefined && fs.existsSync(origin));
    // Build output stands for its sources, unless it was asked for itself.
    if (isCompiled && fits && (origins.includes(file) || !this.#scope.included.has(file ?? ''))) {
      return mapped;
    }
    const source = this.#sourceOf(file);
    // The length of a typed file says too little, where another copy of it was compiled.
    const locate = origins.includes(file) ? undefined : source?.locatorForLength(length);
    return source && locate ? [...mapped, [source, locate]] : mapped;
  }

  #mapped({ data, lineLengths }: CachedMap, origins: (string | undefined)[]): Target[] {
    const sources = origins.map((origin) => this.#sourceOf(origin));
    if (!sources.some(Boolean) || !data?.mappings || !lineLengths) return [];
    // The last line holds the map itself, whose length varies with the query.
    const key = JSON.stringify([origins, data.mappings, lineLengths.slice(0, -1)]);
    const { mappings } = data;
    return entryIn(this.#targetsOfMap, key, () => {
      const points = pointsOf(mappings, lineLengths);
      return sources.flatMap((source, index): Target[] => {
        const compiled = data.sourcesContent?.[index]?.replace(/^\uFEFF/, '');
        if (!source || (compiled && compiled !== source.text)) return [];
        return [[source, locatorFor(source.text, points[index])]];
      });
    });
  }
}
