// What an object holds beyond its enumerable properties: #private fields, entries of WeakMaps that
// it is the key of, and properties that were made non-enumerable. The first two take the inspector,
// which is slow, so the source of a class and a sample of its instances decide when to ask.
import { types } from '../../base/index.js';
import { inspector, type Inspector } from './inspector.js';
import { ownKeys } from './keys.js';

type Fields = [name: string, value: unknown][];
type Table = [name: string, map: Pick<Map<object, unknown>, 'get' | 'has'>];

const PRIVATE_NAME = /(?<=[\s.;{}])(static\s+)?(#(?!\d)[\w$\u00aa-\uffff]+)(\s*\()?/g;
const MAP_NAME =
  /([\w$]+)\.[gs]et\(this[,)]|(?:privateAdd|FieldInitSpec|field_init)\(this,\s*([\w$]+)/g;
const PASSES_THIS = /(?<!\.(?:apply|bind|call))\(this[,)]|,\s*this\s*[,)]/;

const NOT_STATE: unknown[] = [Symbol.toStringTag, Symbol.for('nodejs.util.inspect.custom')];

/** Any code can stamp a private field on any object, so this many of each class are examined. */
const SAMPLE_SIZE = 50;
/** A limit for the whole process too, since a program may make a new prototype for each object. */
let samplesLeftInProcess = 5000;

const sourceOf = (fn: unknown): string =>
  typeof fn === 'function' ? Function.prototype.toString.call(fn) : '';

function privateNamesIn(source: string): string[] {
  const uses = [...source.matchAll(PRIVATE_NAME)];
  const statics = new Set(uses.filter(([, isStatic]) => isStatic).map(([, , name]) => name));
  return uses.flatMap(([, , name = '', isCall]) => (isCall || statics.has(name) ? [] : name));
}

/** Reads `#private` fields. For a proxy, reads both its own fields and those of its target. */
function privateFields(engine: Inspector, instance: object, declared: Set<string>): Fields {
  const fields: Fields = [];
  for (let remote = engine.remoteOf(instance); remote.objectId;) {
    const { privateProperties = [], internalProperties = [] } = engine.propertiesOf(remote);
    // Some Nodes list private methods too.
    const stored = privateProperties.filter(
      ({ name, value }) => declared.has(name) || value?.type !== 'function',
    );
    if (stored.length > 0) fields.push(...engine.fetch(stored));
    remote = internalProperties.find(({ name }) => name === '[[Target]]')?.value ?? { type: '' };
  }
  return fields;
}

/** The Maps and WeakMaps that a class's own code can reach under these names. */
function tablesInScope(engine: Inspector, owner: object, names: Set<string | undefined>): Table[] {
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
  return engine
    .fetch(variables.filter(({ name }) => names.delete(name)))
    .filter(
      (variable): variable is Table => types.isWeakMap(variable[1]) || types.isMap(variable[1]),
    )
    .map(([name, map]) => [`#${name.replace(/^_([A-Z][^_]*_)?/, '')}`, map]);
}

const entriesFor = (instance: object, tables: Table[]): Fields =>
  tables.filter(([, map]) => map.has(instance)).map(([name, map]) => [name, map.get(instance)]);

/** An accessor is not run: its function stands for whatever it closes over. */
function nonEnumerables(instance: object): Fields {
  return Reflect.ownKeys(instance).flatMap((key): Fields => {
    const { enumerable, value, get } = (Reflect.getOwnPropertyDescriptor(instance, key) ??
      {}) as Record<string, unknown>;
    return enumerable || NOT_STATE.includes(key) ? [] : [[`[${String(key)}]`, get ?? value]];
  });
}

function looksEmpty(instance: object): boolean {
  // This runs for every instance, so return at the first key without listing them all.
  for (const key in instance) if (Object.hasOwn(instance, key)) return false;
  return ownKeys(instance).length === 0;
}

/** Detects a Web IDL class by its enumerable members. Its instances are wrappers around hidden state. */
const isWebInterface = (prototype: object): boolean =>
  Object.hasOwn(prototype, Symbol.toStringTag) && Object.keys(prototype).length > 0;

/** Reads the hidden fields of the objects that share one chain of prototypes. */
export class FieldReader {
  /** Whether the classes declare hidden fields, and there is no inspector to read them with. */
  readonly isBlind: boolean;
  private readonly declared: Set<string>;
  private readonly weakMaps: Table[] = [];
  private readonly maps: Table[] = [];
  private readonly isShell: boolean;
  private weakMapsAnywhere: Table[] | undefined;
  private samplesLeft = SAMPLE_SIZE;
  private hasPrivateFields: boolean;

  /** `prototypes` are those that are not built in, so a plain object has none. */
  constructor(private readonly prototypes: readonly object[]) {
    const classes = prototypes.map(
      (prototype): unknown => Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value,
    );
    this.declared = new Set(classes.map(sourceOf).flatMap(privateNamesIn));
    this.hasPrivateFields = this.declared.size > 0;
    this.isBlind = this.hasPrivateFields && !inspector();
    this.isShell = prototypes.some(isWebInterface);
    for (const owner of classes) {
      const uses = [...sourceOf(owner).matchAll(MAP_NAME)];
      if (uses.length === 0) continue;
      const names = new Set(uses.map(([, own, given]) => own ?? given));
      const engine = inspector();
      this.isBlind ||= !engine;
      const tables = engine?.releasingAfter(() => tablesInScope(engine, owner as object, names));
      for (const table of tables ?? [])
        (types.isMap(table[1]) ? this.maps : this.weakMaps).push(table);
    }
  }

  /** `isRecord` is false where the object has built-in content, as a Map has. */
  read(instance: object, isRecord: boolean): Fields {
    if (this.prototypes.length === 0) {
      const isWorthALook = isRecord && this.isExamining && looksEmpty(instance);
      return isWorthALook ? this.privateFieldsOf(instance) : [];
    }
    const isWorthALook = isRecord ? this.isExamining : this.declared.size > 0;
    const found = isWorthALook ? this.privateFieldsOf(instance) : [];
    // In a subclass of a built-in such as URL, keep only declared fields: the rest are the built-in's internals.
    const fields = isRecord ? found : found.filter(([name]) => this.declared.has(name));
    if (this.weakMaps.length > 0) fields.push(...entriesFor(instance, this.weakMaps));
    if (!isRecord) return fields;
    if (this.isShell) return [...fields, ...nonEnumerables(instance)];
    if (fields.length > 0 || !looksEmpty(instance)) return fields;
    // Count these only for an object with no other state. In any other object they are probably caches.
    return [
      ...nonEnumerables(instance),
      ...entriesFor(instance, this.maps),
      ...entriesFor(instance, (this.weakMapsAnywhere ??= this.searchHeap())),
    ];
  }

  private get isExamining(): boolean {
    return this.hasPrivateFields || (this.samplesLeft > 0 && samplesLeftInProcess > 0);
  }

  private privateFieldsOf(instance: object): Fields {
    const engine = inspector();
    const fields = engine?.releasingAfter(() => privateFields(engine, instance, this.declared));
    this.hasPrivateFields ||= Boolean(fields?.length);
    if (!this.hasPrivateFields) {
      this.samplesLeft--;
      samplesLeftInProcess--;
    }
    return fields ?? [];
  }

  /** The search costs a full garbage collection, so it is made only for a class that passes `this` on. */
  private searchHeap(): Table[] {
    const members = this.prototypes
      .flatMap((prototype) => Object.values(Object.getOwnPropertyDescriptors(prototype)))
      .flatMap((descriptor): unknown[] => Object.values(descriptor));
    const engine = members.some((member) => PASSES_THIS.test(sourceOf(member))) && inspector();
    const found = engine ? engine.releasingAfter(() => engine.instancesOf(WeakMap.prototype)) : [];
    return found.filter(types.isWeakMap).map((map) => ['<WeakMap>', map]);
  }
}
