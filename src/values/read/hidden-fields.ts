// What an object holds that no reflection shows: #private fields, and the WeakMaps that compilers
// turn them into for older targets. Asking the inspector is slow, so a class's source decides first.
import { inspector, type Inspector } from './inspector.js';

const { isWeakMap } = process.getBuiltinModule('node:util').types;

type Fields = [name: string, value: unknown][];

/** Reads the fields of one instance. */
export type FieldReader = (instance: object) => Fields;

const PRIVATE_NAME = /(?<=[\s.;{}])(static\s+)?(#(?!\d)[\w$\u00aa-\uffff]+)(\s*\()?/g;
const WEAK_MAP_NAME =
  /([\w$]+)\.set\(this,|(?:privateAdd|FieldInitSpec|field_init)\(this,\s*([\w$]+)/g;

function privateNamesIn(source: string): string[] {
  const uses = [...source.matchAll(PRIVATE_NAME)];
  const statics = new Set(uses.filter(([, isStatic]) => isStatic).map(([, , name]) => name));
  return uses.flatMap(([, , name = '', isCall]) => (isCall || statics.has(name) ? [] : name));
}

function privateFields(engine: Inspector, instance: object, names: Set<string>): Fields {
  let remote = engine.remoteOf(instance);
  while (remote.subtype === 'proxy') remote = engine.slotOf(remote, '[[Target]]') ?? { type: '' };
  const { privateProperties = [] } = engine.propertiesOf(remote);
  return engine.fetch(privateProperties.filter(({ name }) => names.has(name)));
}

/** The WeakMaps that a class's own code can reach under these names. */
function weakMapsOf(engine: Inspector, owner: object, names: Set<string | undefined>): Fields {
  const list = engine.slotOf(engine.remoteOf(owner), '[[Scopes]]');
  if (!list) return [];
  const { result } = engine.post('Runtime.getProperties', {
    objectId: list.objectId,
    ownProperties: true,
  }) as ReturnType<Inspector['propertiesOf']>;
  const variables = result.flatMap(({ value }) =>
    // Listing the global scope would run all of Node's lazy getters.
    value?.objectId && value.description !== 'Global' ? engine.propertiesOf(value).result : [],
  );
  // Deleting the name makes the innermost variable hide the others, as it does in the code.
  const reached = engine.fetch(variables.filter(({ name }) => names.delete(name)));
  return reached.filter(([, value]) => isWeakMap(value));
}

/**
 * How to read the hidden fields that these classes declare: `undefined` if they declare none, and
 * `null` if they do but there is no inspector to read them with.
 */
export function fieldReaderFor(classes: readonly object[]): FieldReader | null | undefined {
  const sources = classes.map((owner) => Function.prototype.toString.call(owner));
  const names = new Set(sources.flatMap(privateNamesIn));
  const mapNames = sources.map(
    (source) => new Set([...source.matchAll(WEAK_MAP_NAME)].map(([, own, given]) => own ?? given)),
  );
  if (names.size === 0 && mapNames.every(({ size }) => size === 0)) return undefined;
  const engine = inspector();
  if (!engine) return null;
  const maps = classes.flatMap((owner, index) => {
    const wanted = mapNames[index];
    return wanted?.size ? engine.releasingAfter(() => weakMapsOf(engine, owner, wanted)) : [];
  }) as [string, WeakMap<object, unknown>][];
  return (instance) => [
    ...(names.size > 0 ? engine.releasingAfter(() => privateFields(engine, instance, names)) : []),
    ...maps
      .filter(([, map]) => map.has(instance))
      .map(([name, map]): Fields[0] => [
        `#${name.replace(/^_([A-Z][^_]*_)?/, '')}`,
        map.get(instance),
      ]),
  ];
}

/** The enumerable names of a typed array, without making a string of each of its indices. */
export function namesBesideElements(view: object): string[] | undefined {
  const engine = inspector();
  return engine?.releasingAfter(() => {
    const { result } = engine.propertiesOf(engine.remoteOf(view));
    return result.filter(({ enumerable, symbol }) => enumerable && !symbol).map(({ name }) => name);
  });
}
