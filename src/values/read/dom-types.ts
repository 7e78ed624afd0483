// The kinds of DOM objects. jsdom and happy-dom store their internal state differently, so DOM objects
// are read only through the standard interface, and compare the same in every window.
import { kind, noKeys, type ObjectKind, opaque } from './language-types.js';
import { type DomNode, markupLinesOf, markupOf } from './markup.js';

/** What was read from an original when it was copied. The DOM's methods do not work on a copy. */
const copies = new WeakMap<object, { text: string; lines: string[] }>();

function byText<Value extends object>(
  textOf: (value: Value) => string,
  linesOf: (value: Value) => string[],
): ObjectKind {
  const primitive = (value: Value): string => copies.get(value)?.text ?? textOf(value);
  const lines = (value: Value): string[] => copies.get(value)?.lines ?? linesOf(value);
  const emptyCopy = (value: Value): object => {
    const copy = {};
    copies.set(copy, { text: primitive(value), lines: lines(value) });
    return copy;
  };
  return kind({ isDom: true, keys: noKeys, primitive, lines, emptyCopy });
}

export const domNode = byText<DomNode>(markupOf, markupLinesOf);

const style = byText<{ cssText: string }>(
  ({ cssText }) => cssText,
  ({ cssText }) => cssText.split(/(?<=;) /).filter(Boolean),
);

const list = kind<ArrayLike<unknown>>({
  isDom: true,
  keys: noKeys,
  elements: (value) => Array.prototype.slice.call(value) as unknown[],
  emptyCopy: () => [],
});

const stringMap = kind({ isDom: true, keys: Object.keys, emptyCopy: () => ({}) });

/** DOM interfaces by name. `member` tells the interface from a user's class of the same name. */
const interfaces = new Map<string, [member: string, kind: ObjectKind]>([
  ['Node', ['ELEMENT_NODE', domNode]],
  ['NodeList', ['item', list]],
  ['HTMLCollection', ['namedItem', list]],
  ['DOMTokenList', ['toggle', list]],
  ['NamedNodeMap', ['getNamedItem', list]],
  ['CSSStyleDeclaration', ['cssText', style]],
  ['DOMStringMap', ['constructor', stringMap]],
]);

/** The kind of the DOM interface that this is the prototype of, if it is one. */
export function kindOfInterface(
  name: string,
  prototype: object,
  tag: unknown,
): ObjectKind | undefined {
  if (name === 'Window' && tag === name) return opaque;
  if (name === 'Storage' && tag === name) return stringMap;
  const [member, found] = interfaces.get(name) ?? [];
  return member && member in prototype ? found : undefined;
}
