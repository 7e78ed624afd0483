// Decides how long a change holds: for the spec, the context or the file whose code makes it.
import { entryIn, UsageError } from '../base/index.js';
import { afterCallingTest, callingTest } from '../node-test/index.js';
import {
  blame,
  type Change,
  Changes,
  type CheckRecord,
  currentRecord,
  onSpecStart,
} from '../should/index.js';

/** Fails the spec at the user's line, even if its code catches the error. */
export function refuse(message: string): never {
  throw blame(new UsageError(message), currentRecord());
}

const ofPlainTests = new WeakMap<object, Changes>();

/** The changes of the plain test of node:test that is calling, if one is. */
function ofCallingTest(): Changes | undefined {
  // `callingTest` would start node:test. A listener for this event shows that it has started.
  const test = process.listenerCount('unhandledRejection') > 0 && callingTest();
  if (!test) return undefined;
  return entryIn(ofPlainTests, test, () => {
    const changes = new Changes();
    afterCallingTest(changes.undo.bind(changes));
    return changes;
  });
}

/** Where a change that is made now belongs, and the record of its spec if it has one. */
export function holder(): { changes: Changes; spec?: CheckRecord } {
  const record = currentRecord();
  if (record.isOfHook) return { changes: (record.parent ?? record).changes };
  if (record.guards.state !== 'outside') return { changes: record.changes, spec: record };
  return { changes: ofCallingTest() ?? record.changes };
}

/** Makes a change until its holder ends. A concurrent spec may only make one that `isKeptApart`. */
export function makeChange(word: string, change: Change, isKeptApart = false): void {
  const { changes, spec } = holder();
  if (spec && spec.guards.state !== 'running')
    refuse(`${word} was called after its spec had ended: await the work that calls it`);
  if (spec?.isConcurrent && !isKeptApart) {
    refuse(
      `${word} would also change what the specs that run at the same time see: ` +
        'call it in a beforeAll, or do not run this spec concurrently',
    );
  }
  changes.make(change);
}

const { syncBuiltinESMExports } = process.getBuiltinModule('node:module');
let hasSynced = false;

/** Makes what was imported by name from Node's modules follow the changes to those modules. */
export function syncImports(): void {
  hasSynced = true;
  syncBuiltinESMExports();
}

// A sync also copies another library's mocks into the imports. That library restores its mocks
// without a sync, so sync again before each spec.
onSpecStart(() => {
  if (hasSynced) syncBuiltinESMExports();
});

/** A change that is undone by making it again. */
export const toggling = (toggle: () => void): Change => ({ apply: toggle, undo: toggle });

/** Each call writes the value that the last call replaced. The first call writes `other`. */
export function exchanger<T>(read: () => T, write: (value: T) => unknown, other: T): () => void {
  return () => {
    const present = read();
    write(other);
    other = present;
  };
}

/** An `exchanger` for a whole property. A property that was missing is deleted again. */
export function swapper(object: object, key: PropertyKey, other: PropertyDescriptor): () => void {
  return exchanger(
    () => Reflect.getOwnPropertyDescriptor(object, key),
    (next) =>
      next ? Reflect.defineProperty(object, key, next) : Reflect.deleteProperty(object, key),
    other,
  );
}

export function isReplaceable(object: object, key: PropertyKey): boolean {
  const own = Reflect.getOwnPropertyDescriptor(object, key);
  return own ? own.configurable === true || own.writable === true : Object.isExtensible(object);
}

/** The descriptor that gives a property another value, and changes as little else as it can. */
export function withValue(object: object, key: PropertyKey, value: unknown): PropertyDescriptor {
  const own = Reflect.getOwnPropertyDescriptor(object, key);
  if (own?.configurable === false) return { ...own, value };
  const enumerable = own?.enumerable ?? !(key in object);
  return { value, enumerable, writable: true, configurable: true };
}
