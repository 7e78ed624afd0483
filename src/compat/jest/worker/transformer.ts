// Every file that a test loads passes through jest's transformer, even one that it leaves as it is.
// So here the file is recorded as loaded, and its source map is handed to Node.
import { fs, path, readJson } from '../../../base/index.js';
import { attachSourceMap, noteUsed } from '../../../loader/index.js';
import type { Transformed, Transformer } from '../packages.js';

/** The name of a stored map holds the transformer's cache key, so it changes with the code. */
const attached = new Map<string, string>();

function use(file: string, transformed: Transformed): Transformed {
  const { code, sourceMapPath } = transformed;
  if (!sourceMapPath || attached.get(file) === sourceMapPath) return transformed;
  attached.set(file, sourceMapPath);
  if (!fs.existsSync(sourceMapPath)) return transformed;
  const map = readJson(sourceMapPath) as { sources?: string[]; sourceRoot?: string };
  const folder = path.resolve(path.dirname(file), map.sourceRoot ?? '');
  const sources = map.sources?.map((source, _, all) =>
    all.length === 1 && path.basename(source) === path.basename(file)
      ? file
      : path.resolve(folder, source),
  );
  attachSourceMap(file, code, { ...map, sourceRoot: '', sources });
  return transformed;
}

export function watched(transformer: Transformer): Transformer {
  const transform = transformer.transform.bind(transformer);
  const transformAsync = transformer.transformAsync.bind(transformer);
  const transformJson = transformer.transformJson.bind(transformer);
  transformer.transform = (file, ...rest) => {
    noteUsed(file);
    return use(file, transform(file, ...rest));
  };
  transformer.transformAsync = async (file, ...rest) => {
    noteUsed(file);
    return use(file, await transformAsync(file, ...rest));
  };
  transformer.transformJson = (file, ...rest) => {
    noteUsed(file);
    return transformJson(file, ...rest);
  };
  return transformer;
}
