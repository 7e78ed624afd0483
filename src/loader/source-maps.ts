// Source maps go into Node's own cache, from which stacks, places and coverage all read.
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { url } from '../base/index.js';
import { evaluateScript } from '../node-test/light.js';

/** Code, and the mappings that lead from it to its one source. */
export interface Mapped {
  code: string;
  mappings: string;
}

const modules = process.getBuiltinModule('node:module') as {
  setSourceMapsSupport?: (isOn: boolean, where: { nodeModules: boolean }) => void;
};

/** Node reads a script's source map only if support was on when the script was compiled. */
export function enableSourceMaps(): void {
  if (process.sourceMapsEnabled) return;
  // The maps of packages take long to read, and no report shows their lines.
  if (modules.setSourceMapsSupport) modules.setSourceMapsSupport(true, { nodeModules: false });
  else process.setSourceMapsEnabled(true);
}

function inlined(map: object): string {
  const data = Buffer.from(JSON.stringify(map)).toString('base64');
  return `\n//# sourceMappingURL=data:application/json;base64,${data}`;
}

/** The code with its map inline, and with one line before it and some text after it. */
export function withMap(
  { code, mappings }: Mapped,
  { file, source }: { file: string; source: string },
  before = '',
  after = '',
): string {
  const sources = [url.pathToFileURL(file).href];
  const map = { version: 3, sources, sourcesContent: [source], names: [] };
  const body = code.replace(/^#!/, '//');
  const comment = mappings && inlined({ ...map, mappings: `;${mappings}` });
  return `${before}\n${body}\n${after}${comment}`;
}

/** Gives Node the map of a script that is compiled by `node:vm`, where Node does not look for one. */
export function attachSourceMap(scriptName: string, code: string, map: object): void {
  enableSourceMaps();
  // Node takes the lengths of the lines from the text that it finds the map in.
  const blank = code.replace(/[^\n\r\u2028\u2029]/g, ' ');
  const ownName = new URL('source-map', import.meta.url).href;
  evaluateScript(`${blank}\n//# sourceURL=${ownName}${inlined(map)}`, scriptName);
}

/** Combines the source mappings of two compile steps into one. */
export function composed(first: string, second: string): string {
  const earlier = decode(first);
  const trace = ([column, , line, earlierColumn = 0]: SourceMapSegment): SourceMapSegment[] => {
    const segments = (line === undefined ? undefined : earlier[line]) ?? [];
    let [low, high] = [0, segments.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((segments[middle]?.[0] ?? 0) <= earlierColumn) low = middle;
      else high = middle - 1;
    }
    const [, , sourceLine, sourceColumn = 0] = segments[low] ?? [];
    return sourceLine === undefined ? [] : [[column, 0, sourceLine, sourceColumn]];
  };
  return encode(decode(second).map((segments) => segments.flatMap(trace)));
}

const LINE_ENDS = /(?<=[\n\u2028\u2029]|\r(?!\n))/;

/**
 * Adds the mappings that oxc omits when it rewrites a use of an import as a member access. Without them, a stack
 * would point at the previous statement. In the source, the imported name is just before the next mapping.
 */
export function withImportUses({ code, mappings }: Mapped, source: string): string {
  const sourceLines = source.split(LINE_ENDS);
  const lines = code.split(LINE_ENDS);
  const repaired = decode(mappings).map((segments, at) => {
    const uses = [...(lines[at] ?? '').matchAll(/(\(0, )?__vite_ssr_import_\d+__(\.[\w$]+\))?/g)];
    let use = 0;
    return segments.flatMap((segment): SourceMapSegment[] => {
      const [column, , line = 0, sourceColumn = 0] = segment;
      const first = uses[use];
      while ((uses[use]?.index ?? Infinity) < column) use++;
      if (!first || first.index >= column) return [segment];
      const before = (sourceLines[line] ?? '').slice(Math.max(0, sourceColumn - 200), sourceColumn);
      const distance = /(?<![\w$])[\w$]+[^\w$]*$/.exec(before)?.[0].length ?? 0;
      const name: SourceMapSegment = [first.index, 0, line, sourceColumn - distance];
      // V8 places a call of `(0, module.name)` at its bracket, and any other call at the name.
      const isBracket = first[1] && first.index + first[0].length === column;
      return isBracket ? [name] : [name, segment];
    });
  });
  return encode(repaired);
}

/** Puts the lines with these numbers first. */
export function withLinesFirst({ code, mappings }: Mapped, first: number[]): Mapped {
  const lines = `${code}\n`.split(LINE_ENDS);
  const segments = decode(mappings);
  const order = [...new Set([...first, ...lines.keys()])];
  return {
    code: order.map((at) => lines[at]).join(''),
    mappings: encode(order.map((at) => segments[at] ?? [])),
  };
}
