// Makes a window with the project's own jsdom or happy-dom.
import { createRequire, requireLibrary, url, UsageError } from '../base/index.js';
import type { Environment } from './environment.js';

/** The members of a window that specdox uses. */
export interface Window extends EventTarget {
  document: object;
  EventTarget: typeof EventTarget;
  AbortController: typeof AbortController;
  AbortSignal: typeof AbortSignal;
  close(): void;
}

export interface Page {
  window: Window;
  /** Another object that lists the window's members, if the window does not list them all. */
  inner?: object;
  /** Globals that are not members of the window. */
  extras?: object;
  close: () => unknown;
}

type WindowOptions = Environment['options'];

interface Jsdom {
  JSDOM: new (
    html: unknown,
    options: WindowOptions,
  ) => { window: Window; getInternalVMContext(): object };
  CookieJar: new () => object;
  /** Before jsdom 28. */
  ResourceLoader?: new (options: unknown) => object;
  VirtualConsole: new () => NodeJS.EventEmitter;
}

interface HappyDom {
  GlobalWindow: new (options: WindowOptions) => Window & { happyDOM: { abort(): Promise<void> } };
}

const DEFAULT_URL = 'http://localhost:3000';
const CONSOLE_METHODS = ['debug', 'dir', 'error', 'info', 'log', 'table', 'trace', 'warn'] as const;

/** Forwards the page's console output and jsdom's errors to the current `console`, which a spec may replace. */
function consoleFor({ VirtualConsole }: Jsdom): object {
  const forwarding = new VirtualConsole();
  for (const name of CONSOLE_METHODS) {
    forwarding.on(name, (...args: unknown[]) => {
      (console as Record<typeof name, (...given: unknown[]) => void>)[name](...args);
    });
  }
  return forwarding.on('jsdomError', (error: Error & { type?: string }) => {
    // An error in an event handler is not printed: it has failed its spec, or the spec listens for it.
    if (!error.type?.startsWith('unhandled')) console.error(error.message);
  });
}

function openJsdom(library: Jsdom, options: WindowOptions): Page {
  const { html = '<!DOCTYPE html>', userAgent, cookieJar, ...rest } = options;
  const { JSDOM, CookieJar, ResourceLoader } = library;
  const agent = () => (ResourceLoader ? new ResourceLoader({ userAgent }) : { userAgent });
  const all = {
    url: DEFAULT_URL,
    pretendToBeVisual: true,
    runScripts: 'dangerously',
    virtualConsole: consoleFor(library),
    ...(cookieJar === true && { cookieJar: new CookieJar() }),
    ...(userAgent !== undefined && { resources: agent() }),
    ...rest,
  };
  const jsdom = new JSDOM(html, all);
  const { window } = jsdom;
  // On Node 20, the global object of a vm context lists only its enumerable members.
  const inner = all.runScripts ? jsdom.getInternalVMContext() : undefined;
  return { window, inner, extras: { jsdom }, close: window.close.bind(window) };
}

function openHappyDom({ GlobalWindow }: HappyDom, options: WindowOptions): Page {
  const window = new GlobalWindow({ url: DEFAULT_URL, ...options });
  const { happyDOM } = window;
  const close = window.close.bind(window);
  return { window, close: () => happyDOM.abort().then(close) };
}

/** The loaded libraries, by path. Loading jsdom takes many times as long as making a window. */
const libraries = new Map<string, unknown>();

async function libraryFor(name: string, file: string): Promise<unknown> {
  let path: string;
  try {
    path = createRequire(file).resolve(name);
  } catch {
    throw new UsageError(
      `The environment ${name} is not installed. Run: npm install --save-dev ${name}`,
    );
  }
  if (!libraries.has(path)) {
    libraries.set(
      path,
      name === 'jsdom' ? requireLibrary(path) : await import(url.pathToFileURL(path).href),
    );
  }
  return libraries.get(path);
}

export async function openPage({ name, options }: Environment, file: string): Promise<Page> {
  const library = await libraryFor(name, file);
  return name === 'jsdom'
    ? openJsdom(library as Jsdom, options)
    : openHappyDom(library as HappyDom, options);
}
