// The sandbox of one test file, made of the project's own jest packages: a test environment, which is a new
// context with its own globals, and a module registry that loads into it through the transformer.
import { createRequire, fs, UsageError } from '../../../base/index.js';
import { isInPackage } from '../../../loader/index.js';
import type { TestEnvironment, Jest, Runtime } from '../packages.js';
import type { JestConfig, JestSettings } from '../settings.js';
import { forgetScriptsOf } from './scripts.js';
import { watched } from './transformer.js';

const { Console } = process.getBuiltinModule('node:console');

/** Unless it is verbose, jest keeps what the console prints away from a spy on `process.stdout`. */
const UNSPIED = { stdout: unspied(process.stdout), stderr: unspied(process.stderr) };

function unspied(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  return Object.create(stream, { write: { value: stream.write.bind(stream) } }) as typeof stream;
}

/** jest's cache of file texts. jest often clears it, but packages do not change, so theirs are kept. */
class Texts extends Map<string, string> {
  override clear(): void {
    for (const file of this.keys()) if (!isInPackage(file)) this.delete(file);
  }
}

const texts = new Texts();

function environmentFile(jest: Jest, config: JestConfig, name: unknown): string {
  if (name === undefined) return config.testEnvironment;
  if (Array.isArray(name))
    throw new UsageError(`@jest-environment is written more than once: ${name.join(', ')}`);
  return jest.load('jest-resolve').resolveTestEnvironment({
    ...config,
    requireResolveFunction: createRequire(jest.pathOf('jest-runner')).resolve,
    testEnvironment: name,
  });
}

export class Sandbox {
  private constructor(
    readonly file: string,
    readonly source: string,
    readonly environment: TestEnvironment,
    readonly runtime: Runtime,
  ) {}

  static async create(
    jest: Jest,
    settings: JestSettings,
    resolver: unknown,
    file: string,
  ): Promise<Sandbox> {
    const { config, globalConfig } = settings;
    const source = fs.readFileSync(file, 'utf8');
    const docblock = jest.load('jest-docblock');
    const pragmas = docblock.parse(docblock.extract(source));
    const transformer = await jest.load('@jest/transform').createScriptTransformer(config, texts);

    const defined = environmentFile(jest, config, pragmas['jest-environment']);
    const EnvironmentClass = (await transformer.requireAndTranspileModule(defined)) as new (
      ...args: unknown[]
    ) => TestEnvironment;
    const own = JSON.parse(String(pragmas['jest-environment-options'] ?? '{}')) as object;
    const testEnvironmentOptions = { ...config.testEnvironmentOptions, ...own };
    const projectConfig = { ...config, testEnvironmentOptions };
    // A console of its own, so that what one file does to it does not reach the next.
    const { stdout, stderr } = globalConfig.verbose ? process : UNSPIED;
    const console = new Console({ stdout, stderr, ignoreErrors: false });
    const environment = new EnvironmentClass(
      jest.major === 27 ? config : { globalConfig, projectConfig },
      { console, docblockPragmas: pragmas, testPath: file },
    );
    if (environment.handleTestEvent)
      throw new UsageError(`The handleTestEvent of ${defined} is not supported under --jest`);
    jest.load('jest-util').setGlobal(environment.global, 'console', console, 'retain');

    const coverage = { collectCoverage: false, collectCoverageFrom: [], coverageProvider: 'v8' };
    const parts = [config, environment, resolver, watched(transformer), texts, coverage];
    const runtime = new (jest.load('jest-runtime').default)(...parts, file, globalConfig);
    return new Sandbox(file, source, environment, runtime);
  }

  /** Gives the exports of a CommonJS file. */
  async load(file: string): Promise<{ exports?: unknown }> {
    const { runtime } = this;
    if (!runtime.unstable_shouldLoadAsEsm(file)) return { exports: runtime.requireModule(file) };
    await runtime.unstable_importModule(file);
    return {};
  }

  async close(): Promise<void> {
    this.runtime.teardown();
    texts.clear();
    forgetScriptsOf(this.file);
    await this.environment.teardown();
  }
}
