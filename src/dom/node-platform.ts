// `fetch`, `URL` and `AbortController` stay Node's, while files and forms are the window's. Each
// side refuses the other's objects, so they are converted where the two meet.
import { memoized, types } from '../base/index.js';
import { captureSite } from '../failure/index.js';
import type { Window } from './libraries.js';

// Reading these loads Node's `fetch` now, before a window has replaced the classes that it needs.
const { Blob, fetch, File, FormData, Request, Response } = globalThis;

const symbolValues = (object: object): unknown[] =>
  Object.getOwnPropertySymbols(object).map((key): unknown => Reflect.get(object, key));

/** No public method reads a blob synchronously. jsdom and happy-dom both keep the bytes behind a symbol. */
function bytesOf(blob: Blob): Uint8Array[] {
  const hidden = symbolValues(blob).flatMap((value): unknown[] =>
    types.isUint8Array(value) ? [value] : Object.values(Object(value) as object),
  );
  return hidden.filter(types.isUint8Array).slice(0, 1);
}

function toNodes(value: unknown): unknown {
  if (value instanceof globalThis.Blob && !((value as object) instanceof Blob)) {
    const { name, type } = value as { name?: string; type: string };
    const parts = bytesOf(value);
    return name === undefined ? new Blob(parts, { type }) : new File(parts, name, { type });
  }
  if (!(value instanceof globalThis.FormData) || (value as object) instanceof FormData)
    return value;
  const form = new FormData();
  for (const [name, entry] of value) form.append(name, toNodes(entry));
  return form;
}

/** Lets the window's `addEventListener` accept Node's AbortSignal as its `signal` option. */
export function acceptNodesSignals(window: Window): void {
  const { prototype } = window.EventTarget;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on its own object
  const { addEventListener } = prototype;
  const twinOf = memoized((signal: AbortSignal) => {
    const twin = new window.AbortController();
    const abort = (): void => {
      twin.abort(signal.reason);
    };
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
    return twin.signal;
  }, new WeakMap());
  prototype.addEventListener = function (type, listener, options) {
    const signal = typeof options === 'object' && (options as typeof options | null)?.signal;
    const isNodes = signal && !(signal instanceof window.AbortSignal);
    const accepted = isNodes ? { ...options, signal: twinOf(signal) } : options;
    addEventListener.call(this, type, listener, accepted);
  };
}

/** The same function or class, with its arguments converted first. */
function converting<Target extends object>(
  target: Target,
  convert: (args: unknown[]) => unknown[],
): Target {
  const callable = target as new (...args: unknown[]) => object;
  return new Proxy(callable, {
    apply: (_, self, args: unknown[]): unknown => Reflect.apply(callable, self, convert(args)),
    construct: (_, args: unknown[], subclass) =>
      Reflect.construct(callable, convert(args), subclass) as object,
  }) as Target;
}

const withFirst = (args: unknown[]): unknown[] =>
  args.map((each, at) => (at === 0 ? toNodes(each) : each));

function withBody(args: unknown[]): unknown[] {
  const init = args[1] as RequestInit | undefined;
  const body = toNodes(init?.body);
  return body === init?.body ? args : [args[0], { ...init, body }];
}

/** Shared by all windows, so that a package which keeps a reference still works in later files. */
export const converters = {
  fetch: converting(fetch, withBody),
  Request: converting(Request, withBody),
  Response: converting(Response, withFirst),
};

/** Lets Node's forms and `URL` work beside the window's globals. Returns a function that undoes that. */
export function joinWithNode(): () => void {
  let windowsFile = globalThis.File;
  // Node's form parser reads the global `File` and needs Node's class. Other code gets the window's.
  function get(): unknown {
    return /[ (]node:/.test(String(captureSite(1, get).stack)) ? File : windowsFile;
  }
  Object.defineProperty(globalThis, 'File', {
    get,
    set: (given: typeof File) => (windowsFile = given),
  });
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it has no use for `this`
  const { createObjectURL } = URL;
  const nodesUrl = URL;
  URL.createObjectURL = converting(createObjectURL, withFirst);
  return () => {
    Reflect.set(nodesUrl, 'createObjectURL', createObjectURL);
  };
}
