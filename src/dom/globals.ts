// Makes Node's global object stand for a window, so that `window === globalThis` as in a browser.
import type { Page, Window } from './libraries.js';

/** The window's versions of these replace Node's, which a document would refuse. Node's other globals stay. */
const WINDOW_WINS = [
  ...['Blob', 'CloseEvent', 'CustomEvent', 'DOMException', 'ErrorEvent', 'Event', 'EventTarget'],
  ...['File', 'FormData', 'MessageEvent', 'Navigator', 'Storage', 'WebSocket'],
  ...['localStorage', 'navigator', 'sessionStorage'],
];
const ITSELF = ['window', 'self', 'top', 'parent', 'frames'];

/** Property names, including inherited ones such as `addEventListener`, but not those of `Object.prototype`. */
function namesOf(object: object | null): string[] {
  if (object === null || Object.getPrototypeOf(object) === null) return [];
  const inherited = namesOf(Object.getPrototypeOf(object) as object | null);
  return [...Object.getOwnPropertyNames(object), ...inherited];
}

const plain = (value: unknown): PropertyDescriptor => ({ value, writable: true });

function propertyFor(window: Window, name: string): PropertyDescriptor {
  const own = Object.getOwnPropertyDescriptor(window, name);
  // Do not call getters here: some throw, such as `localStorage` at a URL with no origin.
  const value: unknown = own?.get ? undefined : Reflect.get(window, name);
  if (typeof value === 'function' && !name.startsWith('on')) {
    return plain(/^[a-z]/.test(name) ? value.bind(window) : value);
  }
  let assigned: [unknown] | undefined;
  return {
    get: (): unknown => (assigned ? assigned[0] : Reflect.get(window, name)),
    // An event handler or a number, such as a size, is set on the window. Other values only shadow it.
    set(given: unknown) {
      const isForWindow = name.startsWith('on') || typeof given === 'number';
      assigned = isForWindow && Reflect.set(window, name, given) ? undefined : [given];
    },
  };
}

/** Installs the window's members and `extras` as globals. Returns a function that restores Node's. */
export function installGlobals(
  { window, inner = window }: Page,
  extras: object,
  alsoTakes: string[],
): () => void {
  const taken = new Set([...WINDOW_WINS, ...alsoTakes]);
  const properties = new Map<string | symbol, PropertyDescriptor>();
  for (const name of new Set([...namesOf(window), ...namesOf(inner)])) {
    if (name.startsWith('_') || (name in globalThis && !taken.has(name))) continue;
    properties.set(name, propertyFor(window, name));
  }
  // With this symbol, jsdom accepts the global object as a window, as in an event's `view`.
  for (const key of Object.getOwnPropertySymbols(inner)) {
    if (key.description === 'impl') properties.set(key, plain(Reflect.get(inner, key)));
  }
  for (const name of ITSELF) properties.set(name, plain(globalThis));
  for (const [name, value] of Object.entries(extras)) properties.set(name, plain(value));
  Object.defineProperty(window.document, 'defaultView', {
    get: () => globalThis,
    configurable: true,
  });

  const originals = [...properties].map(([key, property]) => {
    const original = Object.getOwnPropertyDescriptor(globalThis, key);
    Object.defineProperty(globalThis, key, { ...property, configurable: true });
    return [key, original] as const;
  });
  return () => {
    for (const [key, original] of originals) {
      if (original) Reflect.defineProperty(globalThis, key, original);
      else Reflect.deleteProperty(globalThis, key);
    }
  };
}
