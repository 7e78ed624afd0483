// The spies of @vitest/spy. What a spec does to one that outlives it is put back.
import {
  type Constructable,
  createMockInstance,
  isMockFunction,
  type MaybeMocked,
  type MaybeMockedDeep,
  type Mock,
  type MockInstanceOption,
  type Procedure,
  type spyOn as vitestSpyOn,
} from '@vitest/spy';
import { types } from '../base/index.js';
import { type Changes, type CheckRecord, onSpecStart, sharedSpies } from '../should/index.js';
import { isObject, show } from '../values/index.js';
import {
  exchanger,
  holder,
  isReplaceable,
  makeChange,
  refuse,
  swapper,
  syncImports,
  toggling,
  withValue,
} from './changes.js';

type SpyBody = Procedure | Constructable;
type AnySpy = Mock<SpyBody>;

/** The spies that were made outside a spec. */
const lasting = new Set<WeakRef<AnySpy>>();

onSpecStart(() => {
  for (const reference of lasting) {
    const spy = reference.deref();
    if (!spy) lasting.delete(reference);
    else if (spy.mock.calls.length > 0) spy.mockClear();
  }
});

/**
 * Makes the answers that another spec or context gives the spy end with that spec or context. Three
 * methods are enough, since the others, such as `mockReturnValue`, call them.
 */
function undoAnswers(spy: AnySpy, maker: Changes, afterReset: SpyBody | undefined): void {
  /* eslint-disable @typescript-eslint/unbound-method -- they are closures */
  const { mockImplementation, mockImplementationOnce, mockReset } = spy;
  /* eslint-enable @typescript-eslint/unbound-method */
  let answer = spy.getMockImplementation();
  const setAnswer = (body: SpyBody | undefined): void => {
    mockImplementation((answer = body) as SpyBody);
  };
  /** Only `mockReset` drops the queued answers. It also resets the name, so that is put back. */
  const dropQueue = (): void => {
    const name = spy.getMockName();
    if (spy.getMockImplementation() !== answer) mockReset().mockName(name);
    setAnswer(answer);
  };
  const change = (apply: () => void, undo: () => void): AnySpy => {
    if (holder().changes === maker) apply();
    else makeChange('changing a shared spy', { apply, undo });
    return spy;
  };
  spy.mockImplementation = (body) => {
    const swap = exchanger(() => answer, setAnswer, body);
    return change(swap, swap);
  };
  spy.mockImplementationOnce = (body) => change(() => mockImplementationOnce(body), dropQueue);
  spy.mockReset = () => {
    spy.mockImplementation(afterReset as SpyBody);
    return mockReset();
  };
}

/** A spy from these options of @vitest/spy. Module mocks make theirs here too. */
export function makeSpy(options: MockInstanceOption): AnySpy {
  const spy = createMockInstance(options);
  const { changes, spec } = holder();
  undoAnswers(
    spy,
    changes,
    options.resetToMockImplementation ? options.mockImplementation : undefined,
  );
  if (!spec) {
    lasting.add(new WeakRef(spy));
    sharedSpies.add(spy);
  }
  return spy;
}

/** Makes a function that records its calls. It runs `body`, or else returns `undefined`. */
export function fn<T extends SpyBody = Procedure>(body?: T): Mock<T>;
export function fn(body?: unknown): AnySpy {
  if (isMockFunction(body)) return body;
  if (body !== undefined && typeof body !== 'function')
    refuse(`fn takes a function, but got ${show(body)}: write fn().mockReturnValue(…)`);
  return makeSpy({
    ...(body && { mockImplementation: body as SpyBody }),
    resetToMockImplementation: true,
  });
}

function inheritedDescriptor(object: object | null, key: PropertyKey): PropertyDescriptor | null {
  if (object === null) return null;
  const own = Reflect.getOwnPropertyDescriptor(object, key);
  return own ?? inheritedDescriptor(Reflect.getPrototypeOf(object), key);
}

function checkTarget(object: unknown, key: PropertyKey, access: unknown): asserts object is object {
  const name = String(key);
  if (!isObject(object) && typeof object !== 'function')
    refuse(`spyOn needs an object, but got ${show(object)}`);
  if (access !== undefined && access !== 'get' && access !== 'set')
    refuse(
      `spyOn takes 'get' or 'set' after the key, but got ${show(access)}: write spyOn(…).mockImplementation(…) to replace the body`,
    );
  if (!(key in object)) refuse(`spyOn found no ${name} in ${show(object)}`);
  if (isMockFunction(inheritedDescriptor(object, key)?.value)) return;
  if (types.isModuleNamespaceObject(object))
    refuse(`spyOn cannot replace ${name}, which is an export of an ES module: use mockModule`);
  const isFixed = access && Reflect.getOwnPropertyDescriptor(object, key)?.configurable === false;
  if (isFixed || !isReplaceable(object, key))
    refuse(`spyOn cannot replace ${name}, since the property is frozen or not configurable`);
}

/** A property as a getter and a setter, so that one of them can be spied on. */
function accessorsOf(object: object, key: PropertyKey): PropertyDescriptor {
  const found = inheritedDescriptor(object, key) ?? {};
  if (found.get ?? found.set) return { ...found, configurable: true };
  let value: unknown = Reflect.get(object, key);
  const set = (next: unknown): void => void (value = next);
  return { get: () => value, set, enumerable: found.enumerable ?? true, configurable: true };
}

const isGlobal = (object: object): boolean =>
  object === process ||
  Object.values(Object.getOwnPropertyDescriptors(globalThis)).some(({ value }) => value === object);

const isWithin = (inner: CheckRecord | undefined, spec: CheckRecord): boolean =>
  inner !== undefined && (inner.owner === spec.owner || isWithin(inner.parent, spec));

/** A concurrent spec may spy on an object of its own. A read by another spec shows that it is shared. */
function ownedBy(spec: CheckRecord, key: PropertyKey, value: unknown): PropertyDescriptor {
  const get = (): unknown => {
    const reader = holder().spec;
    if (!reader || isWithin(reader, spec) || isWithin(spec, reader)) return value;
    return refuse(
      `${String(key)} is spied on by '${spec.owner.titles.at(-1)}', which is among the specs that run at the same time: ` +
        'give each spec an object of its own, or do not run them concurrently',
    );
  };
  return { get, set: (next: unknown) => void (value = next), configurable: true };
}

function spyOnProperty(object: unknown, key: PropertyKey, access?: 'get' | 'set'): AnySpy {
  checkTarget(object, key, access);
  const accessors = access && accessorsOf(object, key);
  const original: unknown = Reflect.get(accessors ?? object, access ?? key);
  if (isMockFunction(original)) return original;
  if (!access && typeof original !== 'function') {
    refuse(
      `spyOn needs a method, but ${String(key)} is ${show(original)}: write spyOn(…, ${show(key)}, 'get')`,
    );
  }
  const spy = makeSpy({
    originalImplementation: original as SpyBody,
    name: String(key),
    resetToMockName: true,
  });
  const { spec } = holder();
  const plain = access ? { ...accessors, [access]: spy } : withValue(object, key, spy);
  const isOwn = !!spec?.isConcurrent && !access && !!plain.configurable && !isGlobal(object);
  const swap = swapper(
    object,
    key,
    isOwn ? { ...ownedBy(spec, key, spy), enumerable: !!plain.enumerable } : plain,
  );
  let isInPlace = false;
  const change = toggling(() => {
    swap();
    syncImports();
    isInPlace = !isInPlace;
  });
  makeChange('spyOn', change, isOwn);
  // Some objects do not take the spy. localStorage, for example, stores it as an item.
  if (!access && Reflect.get(object, key) !== spy)
    refuse(`spyOn cannot replace ${String(key)} on this object: spy on its class's prototype`);
  spy.mockRestore = () => {
    spy.mockReset();
    if (isInPlace) makeChange('mockRestore', { ...change }, isOwn);
  };
  return spy;
}

/** Replaces a method, getter or setter with a spy that calls it, until the spec ends. */
export const spyOn = spyOnProperty as typeof vitestSpyOn;

/** Gives a value that has been mocked the type of a mock. With `deep`, its members too. */
export function mocked<T>(value: T, options?: { deep?: false }): MaybeMocked<T>;
export function mocked<T>(value: T, options: { deep: true }): MaybeMockedDeep<T>;
export function mocked(value: unknown): unknown {
  return value;
}
