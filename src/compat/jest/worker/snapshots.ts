// The snapshots of one test file, kept by the project's jest-snapshot. That package loads Babel, so
// it is loaded only for a file that needs it.
import { fs } from '../../../base/index.js';
import { noteUsed } from '../../../loader/index.js';
import type { AnyFunction } from '../../../should/index.js';
import {
  keepSnapshotsOf,
  noticeSnapshots,
  snapshotMode,
  type SnapshotState,
  usualSnapshotFile,
} from '../../common/index.js';
import type { Jest } from '../packages.js';
import type { JestSettings } from '../settings.js';
import type { Sandbox } from './sandbox.js';

const MATCHERS = [
  'toMatchSnapshot',
  'toMatchInlineSnapshot',
  'toThrowErrorMatchingSnapshot',
  'toThrowErrorMatchingInlineSnapshot',
] as const;

interface JestSnapshotState extends SnapshotState {
  added: number;
  updated: number;
  removeUncheckedKeys(): void;
  clear(test: unknown): void;
  save(): void;
}

type SnapshotLibrary = Record<(typeof MATCHERS)[number], AnyFunction> & {
  SnapshotState: new (path: string, options: object) => JestSnapshotState;
  addSerializer(serializer: unknown): void;
  buildSnapshotResolver(
    config: object,
    require: (file: string) => unknown,
  ): Promise<{ resolveSnapshotPath(file: string): string }>;
};

export class JestSnapshots {
  #path: string;
  #library: SnapshotLibrary | undefined;
  #state: JestSnapshotState | undefined;
  readonly #serializers: unknown[] = [];

  constructor(
    private readonly jest: Jest,
    private readonly settings: JestSettings,
    private readonly sandbox: Sandbox,
  ) {
    this.#path = usualSnapshotFile(sandbox.file);
  }

  /** For `expect.extend`. */
  readonly matchers = Object.fromEntries(
    MATCHERS.map((name) => {
      const library = (): SnapshotLibrary => this.#loadLibrary();
      function matcher(this: unknown, ...args: unknown[]): unknown {
        return Reflect.apply(library()[name], this, args);
      }
      return [name, matcher];
    }),
  );

  /** The `snapshotState` of `expect`, which all snapshot matchers use. It loads on first use. */
  readonly state = new Proxy({} as JestSnapshotState, {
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
    // If the file is likely to need the library, load it now, before a test can mock the file system.
    if (source.includes('Snapshot') || fs.existsSync(this.#path)) this.#loadState();
  }

  #loadLibrary(): SnapshotLibrary {
    if (this.#library) return this.#library;
    const file = this.jest.pathOf('jest-snapshot');
    const library = (this.#library = this.sandbox.runtime.requireInternalModule(
      file,
    ) as SnapshotLibrary);
    for (const serializer of this.#serializers) library.addSerializer(serializer);
    return library;
  }

  #loadState(): JestSnapshotState {
    const { config, globalConfig } = this.settings;
    const isCi = globalConfig.updateSnapshot === 'none';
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
    // Before jest 30, `clear` also resets the counts of what all the other tests have written.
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
