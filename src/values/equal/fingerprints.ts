// Hashes under which equal values agree, so that a member of a Set need be tried only against its
// likely partners. Going a fixed number of levels down makes them well defined on cycles.
import { isPattern } from '../pattern.js';
import { classNameOf, kindOf, privateFieldsOf } from '../read/classify.js';
import { isObject } from '../read/keys.js';
import { record } from '../read/language-types.js';

/** The two lowest bits of a fingerprint say that it was cut short, and that it met a Pattern. */
export const CUT_SHORT = 1;
export const HAS_PATTERN = 2;
const FLAGS = CUT_SHORT | HAS_PATTERN;

const MEMBER = Symbol('member');
const KEY = Symbol('key');
const VALUE = Symbol('value');

function mix(left: number, right: number): number {
  const mixed = Math.imul(left ^ Math.imul(right, 0x9e3779b1), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) ^ (mixed >>> 13);
}

export class Fingerprints {
  /** The keys and indices under which a Pattern was met. */
  private readonly patternPlaces = new Set<unknown>();
  private readonly ids = new Map<unknown, number>();
  private readonly known: Map<object, number>[] = [];

  /** Whatever is under one of the `ignored` keys or indices, at any level, is left out. */
  constructor(
    private readonly dataOnly: boolean,
    private readonly ignored?: ReadonlySet<unknown>,
  ) {}

  /** A new `Fingerprints` that ignores every key and index under which this one has met a Pattern. */
  withoutPatterns(): Fingerprints {
    return new Fingerprints(this.dataOnly, new Set(this.patternPlaces));
  }

  of(value: unknown, levels: number): number {
    if (isPattern(value)) return HAS_PATTERN;
    if (!isObject(value)) return this.idOf(value);
    if (levels === 0) return CUT_SHORT;
    const known = (this.known[levels] ??= new Map());
    let fingerprint = known.get(value);
    if (fingerprint === undefined)
      known.set(value, (fingerprint = this.ofParts(value, levels - 1)));
    return fingerprint;
  }

  private idOf(atom: unknown): number {
    let id = this.ids.get(atom);
    if (id === undefined) this.ids.set(atom, (id = (this.ids.size + 1) << 2));
    return id;
  }

  private ofParts(value: object, levels: number): number {
    const kind = kindOf(value);
    if (kind.isOpaque) return this.idOf(value);
    let flags = 0;
    const { dataOnly } = this;
    const isNamed = kind === record && !dataOnly;
    let sum = this.idOf(isNamed ? classNameOf(value) : kind.primitive?.(value));
    const part = (at: unknown, child: unknown): number => {
      // An array with holes has its indices and its length as keys, and may resemble one without.
      if (dataOnly && (child === undefined || at === 'length')) return 0;
      const place = dataOnly && typeof at === 'number' ? String(at) : at;
      if (isPattern(child)) this.patternPlaces.add(place);
      if (this.ignored?.has(place)) return 0;
      const fingerprint = this.of(child, levels);
      flags |= fingerprint & FLAGS;
      return mix(this.idOf(place), fingerprint);
    };
    // A sum, since the order of keys, members and entries does not count.
    const add = (hash: number): void => void (sum = (sum + hash) | 0);

    for (const key of kind.keys(value)) add(part(key, value[key as never]));
    for (const field of Object.entries(privateFieldsOf(value, kind) ?? {})) add(part(...field));
    for (const member of kind.members?.(value) ?? []) add(part(MEMBER, member));
    for (const [key, item] of kind.entries?.(value) ?? [])
      add(mix(part(KEY, key), part(VALUE, item)));
    const elements = kind.elements?.(value) ?? [];
    for (let index = 0; index < elements.length; index++) {
      // A buffer has too many elements to give each an id. Multiplying keeps part of a float's fraction in the hash.
      add(kind.bytes ? mix(index, Number(elements[index]) * 65537) : part(index, elements[index]));
    }
    return (sum << 2) | flags;
  }
}
