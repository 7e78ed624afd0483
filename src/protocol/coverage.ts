// Node stores the source map of each module that it loads beside V8's counts. For code that specdox
// evaluates itself, the map gets there through this file.
import { fs, path } from '../base/index.js';

export interface SourceMap {
  sources?: (string | null)[];
  sourcesContent?: (string | null)[];
  sourceRoot?: string;
  mappings?: string;
  /** An index map has these in place of its own mappings. */
  sections?: { offset: { line: number; column: number }; map: SourceMap }[];
}

export interface Compiled {
  file: string;
  /** Exactly the text that V8 compiled, with any wrapper. */
  code: string;
  /** Undefined if the code holds the file's text unchanged. */
  map: SourceMap | undefined;
  /** The length of the wrapper that stands before the mapped code. */
  offset: number;
}

const folder = process.env.NODE_V8_COVERAGE;

/** Lets coverage trace `code` back to `file`. It does nothing if coverage is off. */
export function noteCompiled(file: string, code: string, map?: SourceMap, offset = 0): void {
  if (!folder || file.includes(`${path.sep}node_modules${path.sep}`)) return;
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  const note = path.join(folder, `compiled-${hash.update(file).update(code).digest('hex')}`);
  if (fs.existsSync(note)) return;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(note, JSON.stringify({ file, code, map, offset } satisfies Compiled));
}
