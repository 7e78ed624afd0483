import { decode } from '@jridgewell/sourcemap-codec';
import { entryIn, fs, memoized, path, sourceOf, url } from '../../base/index.js';
import { countUpTo, type SourceMap } from './counts.js';
import type { Span } from './regions.js';

/** Finds the first mapped offset in a span of the source, and its offsets in the code that ran. */
export type Locator = (span: Span) => { original: number; generated: number[] } | undefined;

type Point = [line: number, column: number, generated: number];

/** The path of a file. It leaves out the query, by which loaders tell the copies of one file apart. */
export function fileOf(name: string | null, base?: URL): string | undefined {
  try {
    if (name === null) return undefined;
    return path.isAbsolute(name) ? name : url.fileURLToPath(new URL(name, base));
  } catch {
    return undefined;
  }
}

const partsOf = (map: SourceMap): NonNullable<SourceMap['sections']> =>
  map.sections ?? [{ offset: { line: 0, column: 0 }, map }];

/** The files that a map names. */
export const originsOf = (map: SourceMap | null | undefined): string[] =>
  (map ? partsOf(map) : []).flatMap(({ map: { sources = [] } }) =>
    sources.flatMap((name) => fileOf(name) ?? []),
  );

/**
 * The map of a built file, with absolute `sources`. Node misreads a `sourceRoot` that does not end
 * in a slash, and cannot read a map with `sections`.
 */
export const mapOnDisk = memoized((file: string): SourceMap | undefined => {
  const link = [...sourceOf(file).matchAll(/\/[*/]#\s+sourceMappingURL=([^\s*]+)/g)].at(-1)?.[1];
  if (link === undefined) return undefined;
  try {
    const [, inline] = /^data:[^,]*;base64,(.*)/.exec(link) ?? [];
    const base = new URL(inline === undefined ? link : '', url.pathToFileURL(file));
    const text = inline === undefined ? fs.readFileSync(base) : Buffer.from(inline, 'base64');
    const sections = partsOf(JSON.parse(text.toString()) as SourceMap).map(({ offset, map }) => {
      const root = map.sourceRoot ? map.sourceRoot.replace(/\/?$/, '/') : '';
      const sources = map.sources?.map((name) => fileOf(name && root + name, base) ?? null);
      return { offset, map: { ...map, sources } };
    });
    return { sections };
  } catch {
    return undefined;
  }
});

interface MappedFile {
  /** The text that was compiled, if the map holds it. */
  content: string | undefined;
  points: Point[];
}

/** For each file that a map names, the places in it and where they are in the code that ran. */
export function pointsOf(whole: SourceMap, lineLengths: number[]): Map<string, MappedFile> {
  const lineStarts = [0];
  for (const length of lineLengths) lineStarts.push((lineStarts.at(-1) ?? 0) + length + 1);
  const byFile = new Map<string, MappedFile>();
  for (const { offset, map } of partsOf(whole)) {
    const origins = (map.sources ?? []).map((name, index) =>
      entryIn(byFile, fileOf(name) ?? '', () => ({
        content: map.sourcesContent?.[index]?.replace(/^\uFEFF/, ''),
        points: [],
      })),
    );
    for (const [index, segments] of decode(map.mappings ?? '').entries()) {
      const start = (lineStarts[offset.line + index] ?? Infinity) + (index ? 0 : offset.column);
      for (const segment of segments) {
        if (segment.length === 1) continue;
        const [generated, source, line, column] = segment;
        origins[source]?.points.push([line, column, start + generated]);
      }
    }
  }
  return byFile;
}

export function locatorFor(source: string, points: Point[]): Locator {
  const breaks = [...source.matchAll(/\r\n|[\n\r\u2028\u2029]/g)];
  const lineStarts = [0, ...breaks.map(({ 0: text, index }) => index + text.length)];
  const generated = new Map<number, number[]>();
  for (const [line, column, offset] of points) {
    const original = (lineStarts[line] ?? Infinity) + column;
    entryIn(generated, original, () => []).push(offset);
  }
  const originals = [...generated.keys()].sort((a, b) => a - b);
  return ([start, end]) => {
    const first = originals[countUpTo(originals, start - 1)] ?? Infinity;
    return first < end ? { original: first, generated: generated.get(first) ?? [] } : undefined;
  };
}
