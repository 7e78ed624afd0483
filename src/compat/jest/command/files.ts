// The files of a jest project, from jest's own crawler, which also finds the `__mocks__` folders.
import { escapeRegExp, fs, path } from '../../../base/index.js';
import { Misuse, statOf } from '../../../cli/index.js';
import type { HasteMap, Jest } from '../packages.js';
import type { JestConfig } from '../settings.js';
import type { Flags } from './flags.js';

const anyOf = (patterns: string[]): RegExp | undefined =>
  patterns.length > 0 ? new RegExp(patterns.join('|')) : undefined;

/** Lists the project's files. jest-runtime's own crawl is slower: it loads Babel and reads each file. */
export async function crawl(jest: Jest, config: JestConfig): Promise<HasteMap> {
  const { cacheDirectory, haste, rootDir } = config;
  fs.mkdirSync(cacheDirectory, { recursive: true });
  const ownCache = cacheDirectory.startsWith(rootDir + path.sep) ? [cacheDirectory] : [];
  const id = `specdox-${config.id ?? config.name ?? ''}`;
  const crawler = await jest.load('jest-haste-map').default.create({
    ...haste,
    id,
    name: id,
    cacheDirectory,
    rootDir,
    roots: config.roots,
    extensions: config.moduleFileExtensions,
    ignorePattern: anyOf([...config.modulePathIgnorePatterns, ...ownCache.map(escapeRegExp)]),
    mocksPattern: escapeRegExp(`${path.sep}__mocks__${path.sep}`),
    platforms: haste.platforms ?? ['ios', 'android'],
    retainAllFiles: haste.retainAllFiles ?? false,
    resetCache: !config.cache,
    computeDependencies: false,
    maxWorkers: 1,
    useWatchman: false,
  });
  return crawler.build();
}

function patternFor(given: string): RegExp {
  try {
    return new RegExp(given.replace(/^\.\//, '^'), 'i');
  } catch {
    throw new Misuse(`${given} is neither a file nor a regular expression.`);
  }
}

/** In jest a word on the command line is a regular expression. Here a file also stands for itself. */
function matcherFor(word: string, { rootDir }: JestConfig): (file: string) => boolean {
  const named = path.resolve(word);
  if (statOf(named)?.isFile()) return (file) => file === named;
  const pattern = patternFor(word);
  return (file) =>
    [file, path.relative(rootDir, file)].some((form) =>
      pattern.test(form.replaceAll(path.sep, '/')),
    ) ||
    (word.startsWith('.') && file.startsWith(path.join(named, path.sep)));
}

async function relatedTests(jest: Jest, config: JestConfig, paths: string[]): Promise<string[]> {
  const options = { maxWorkers: 1, watchman: false };
  const context = await jest.load('jest-runtime').default.createContext(config, options);
  const search = new (jest.load('@jest/core').SearchSource)(context);
  return (await search.findRelatedTestsFromPattern(paths)).tests.map((test) => test.path);
}

export async function testFiles(
  jest: Jest,
  config: JestConfig,
  { hasteFS }: HasteMap,
  { paths, flags }: { paths: string[]; flags: Flags },
): Promise<string[]> {
  if (flags.findRelatedTests) return (await relatedTests(jest, config, paths)).sort();
  const isGlobbed = jest.load('jest-util').globsToMatcher(config.testMatch);
  const [wanted, ignored] = [anyOf(config.testRegex), anyOf(config.testPathIgnorePatterns)];
  const words = [paths, flags.testPathPattern ?? [], flags.testPathPatterns ?? []].flat();
  const matchers = words.map((word) => matcherFor(String(word), config));
  return hasteFS
    .getAllFiles()
    .filter((file) => (wanted ? wanted.test(file) : isGlobbed(file)) && !ignored?.test(file))
    .filter((file) => matchers.length === 0 || matchers.some((matches) => matches(file)))
    .sort();
}
