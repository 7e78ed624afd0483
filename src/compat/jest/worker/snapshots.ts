// The snapshots of one test file, kept by the project's jest-snapshot. That package loads Babel, so
// it is loaded only for a file that needs it.
import { fs, path } from '../../../base/index.js';
import { noteUsed } from '../../../loader/index.js';
import { keepSnapshotsOf, noticeSnapshots, snapshotMode } from '../../common/snapshots.js';
import type { AnyFunction, Jest } from '../packages.js';
import type { Settings } from '../settings.js';
import type { Sandbox } from './sandbox.js';

const MATCHERS = [
  'toMatchSnapshot',
  'toMatchInlineSnapshot',
  'toThrowErrorMatchingSnapshot',
  'toThrowErrorMatchingInlineSnapshot',
] as const;

interface State {
  added: number;
  updated: number;
  getUncheckedKeys(): string[];
  markSnapshotsAsCheckedForTest(name: string): void;
  removeUncheckedKeys(): void;
  clear(test: unknown): void;
  save(): void;
}

type Library = Record<(typeof MATCHERS)[number], AnyFunction> & {
  SnapshotState: new (path: string, options: object) => State;
  addSerializer(serializer: unknown): void;
  buildSnapshotResolver(
    config: object,
    require: (file: string) => unknown,
  ): Promise<{ resolveSnapshotPath(file: string): string }>;
};

export class Snapshots {
  #path: string;
  #library: Library | undefined;
  #state: State | undefined;
  readonly #serializers: unknown[] = [];

  constructor(
    private readonly jest: Jest,
    private readonly settings: Settings,
    private readonly sandbox: Sandbox,
  ) {
    const { dir, base } = path.parse(sandbox.file);
    this.#path = path.join(dir, '__snapshots__', `${base}.snap`);
  }

  /** For `expect.extend`. */
  readonly matchers = Object.fromEntries(
    MATCHERS.map((name) => {
      const library = (): Library => this.#loadLibrary();
      function matcher(this: unknown, ...args: unknown[]): unknown {
        return Reflect.apply(library()[name], this, args);
      }
      return [name, matcher];
    }),
  );

  /** For `expect.setState`, where jest's matchers and those of others look for it. */
  readonly state = new Proxy({} as State, {
    get: (_, key): unknown => Reflect.get(this.#loadState(), key),
    set: (_, key, value) => Reflect.set(this.#loadState(), key, value),
  });

  readonly addSerializer = (serializer: unknown): void => {
    if (this.#library) this.#library.addSerializer(serializer);
    else this.#serializers.push(serializer);
  };

  async prepare(): Promise<void> {
    const { config } = this.settings;
    const { runtime, file, source } = this.sandbox;
    const require = (module: string): unknown => runtime.requireModule(module);
    // The last one to be added is asked first.
    for (const module of config.snapshotSerializers.toReversed())
      this.addSerializer(require(module));
    if (config.snapshotResolver) {
      const resolver = await this.#loadLibrary().buildSnapshotResolver(config, require);
      this.#path = resolver.resolveSnapshotPath(file);
    }
    noteUsed(this.#path);
    // Where it is likely to be needed, it is loaded before a test can mock the file system.
    if (source.includes('Snapshot') || fs.existsSync(this.#path)) this.#loadState();
  }

  #loadLibrary(): Library {
    if (this.#library) return this.#library;
    const file = this.jest.pathOf('jest-snapshot');
    const library = (this.#library = this.sandbox.runtime.requireInternalModule(file) as Library);
    for (const serializer of this.#serializers) library.addSerializer(serializer);
    return library;
  }

  #loadState(): State {
    const { config, globalConfig } = this.settings;
    const isCi = globalConfig.updateSnapshot === 'none' && snapshotMode !== 'all';
    return (this.#state ??= new (this.#loadLibrary().SnapshotState)(this.#path, {
      ...config,
      expand: globalConfig.expand,
      updateSnapshot: snapshotMode === 'all' ? 'all' : isCi ? 'none' : 'new',
    }));
  }

  /** Before a test is run once more, so that its snapshots get the same numbers. */
  startOver(test: unknown): void {
    const { added = 0, updated = 0 } = this.#state ?? {};
    this.#state?.clear(test);
    // Before jest 30 that forgets what all the other tests have written, too.
    if (this.#state && this.jest.major < 30) Object.assign(this.#state, { added, updated });
  }

  /** `unproved` are the full names of the tests that did not pass, or did not run. */
  save(unproved: Set<string>): void {
    const state = this.#state;
    if (!state) return;
    keepSnapshotsOf(state, unproved, ': ');
    const { added, updated } = state;
    const unused = state.getUncheckedKeys().length;
    state.removeUncheckedKeys();
    if (added > 0 || snapshotMode === 'all') state.save();
    noticeSnapshots(this.sandbox.file, { added, updated, unused });
  }
}
