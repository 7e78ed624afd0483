// The options that tests were defined with. Before Node 26 node:test drops `tags`.
import { privateMembers } from '../private-parts.js';
import { onNextTest } from './tests.js';

export interface DefinedOptions {
  skip?: unknown;
  todo?: unknown;
  tags?: unknown;
  /** Set by the DSL and ignored by node:test. `tags` includes the tags that Node 26 would refuse. */
  specdox?: { tags: readonly string[] | undefined; status?: string | undefined };
}

type Create = (this: unknown, ...args: unknown[]) => unknown;

const asCreating = privateMembers<{ createSubtest: Create; createHook: Create }>('Test', {
  createSubtest: ['function', 'to read the tags of a plain test'],
  createHook: ['function', 'to list tests without running their hooks'],
});

const given = new WeakMap<object, DefinedOptions>();

/** Empty unless `keepOptions` has been called. */
export const optionsOf = (test: object): DefinedOptions => given.get(test) ?? {};

export function tagsOf(test: object): readonly string[] {
  const { specdox, tags } = optionsOf(test);
  return specdox?.tags ?? (Array.isArray(tags) ? tags.map(String) : []);
}

/** Records each test's options. Call it before node:test starts. With `dropsHooks`, hooks do nothing. */
export function keepOptions({ dropsHooks }: { dropsHooks: boolean }): void {
  onNextTest((root) => {
    const methods = asCreating(Object.getPrototypeOf(root));
    const { createSubtest, createHook } = methods;
    methods.createSubtest = function (...args) {
      const objects = args.filter((arg) => typeof arg === 'object');
      const options = Object.assign(Object.create(null) as object, ...objects) as DefinedOptions;
      // The body of a suite runs inside this call, and may ask for the suite's tags.
      const stop = options.tags ? onNextTest((test) => given.set(test, options)) : undefined;
      try {
        const test = createSubtest.apply(this, args) as object;
        given.set(test, options);
        return test;
      } finally {
        stop?.();
      }
    };
    if (!dropsHooks) return;
    methods.createHook = function (...args) {
      const emptied = args.map((arg) => (typeof arg === 'function' ? () => undefined : arg));
      return createHook.apply(this, emptied);
    };
  });
}
