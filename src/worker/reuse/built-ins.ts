// The globals and Node settings that are restored between files. A built-in module is added when a file imports it.
import { createRequire, util } from '../../base/index.js';
import { watch, watchHolder } from './properties.js';

// node:worker_threads wraps `process.chdir` as it loads. Load it now, so that no spec file is blamed for the change.
process.getBuiltinModule('node:worker_threads');

const dns = process.getBuiltinModule('node:dns');
const net = process.getBuiltinModule('node:net');
const { getDefaultHighWaterMark } = process.getBuiltinModule('node:stream');
const umask = process.umask.bind(process) as (mask?: number) => number;
const entriesOf = performance.getEntriesByType.bind(performance);
const clearMarks = performance.clearMarks.bind(performance, undefined);
const clearMeasures = performance.clearMeasures.bind(performance, undefined);
const getBuiltinModule = process.getBuiltinModule.bind(process);
const { stdin } = process;

/** A setting with no `write` cannot be restored, so changing it ends the process's reuse. */
type Setting = [read: () => unknown, write?: (value: never) => unknown];

/** Node settings that only functions expose. The functions are saved now, since a spec may mock them. */
const SETTINGS: Record<string, Setting> = {
  umask: [umask, umask],
  maxListeners: [process.getMaxListeners.bind(process), process.setMaxListeners.bind(process)],
  sourceMaps: [() => process.sourceMapsEnabled, process.setSourceMapsEnabled.bind(process)],
  resultOrder: [dns.getDefaultResultOrder, dns.setDefaultResultOrder],
  family: [net.getDefaultAutoSelectFamily, net.setDefaultAutoSelectFamily],
  highWaterMark: [getDefaultHighWaterMark.bind(null, false)],
  objectHighWaterMark: [getDefaultHighWaterMark.bind(null, true)],
  stdin: [
    () =>
      [stdin.readable, stdin.readableFlowing, stdin.readableEncoding, stdin.readableLength].join(),
  ],
  // A capture callback or an active domain would swallow the uncaught errors of later files.
  captureCallback: [process.hasUncaughtExceptionCaptureCallback.bind(process)],
  domain: [() => Reflect.get(process, 'domain') as unknown],
  marks: [() => entriesOf('mark').length, clearMarks],
  measures: [() => entriesOf('measure').length, clearMeasures],
};

/** The settings as the properties of an object, so that they are watched like any others. */
const settings = new Proxy(SETTINGS, {
  getOwnPropertyDescriptor(_, name: string) {
    return { value: SETTINGS[name]?.[0](), configurable: true };
  },
  defineProperty(_, name: string, { value }) {
    const write = SETTINGS[name]?.[1];
    write?.(value as never);
    return write !== undefined;
  },
});

/** Sample values whose prototypes cannot be reached from any global. */
function samples(): unknown[] {
  const timer = setTimeout(() => undefined);
  clearTimeout(timer);
  return [timer, ...[[], new Map(), new Set(), ''].map((each) => each[Symbol.iterator]())];
}

export function watchBuiltIns(): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- require hooks are kept there
  const { extensions } = createRequire(import.meta.url);
  const { defaultOptions, styles } = util.inspect;
  const { env, argv, execArgv } = process;
  for (const each of [settings, env, argv, execArgv, extensions, defaultOptions, styles])
    watch(each);
  for (const each of samples()) watch(Object.getPrototypeOf(each));
  watchHolder(process, { hasState: true });
  // Loading Node's `fetch` adds globals that cannot be deleted. Load it now, so that no spec file is blamed for them.
  Reflect.get(globalThis, 'Response');
  watchHolder(globalThis);
  for (const name of ['Intl', 'WebAssembly', 'Temporal'])
    watchHolder(Object(Reflect.get(globalThis, name)) as object);
  watch((globalThis as { crypto?: { subtle: object } }).crypto?.subtle, { hasState: true });
}

export function watchBuiltIn(name: string): void {
  watchHolder(getBuiltinModule(name) as object, { hasState: name.endsWith('process') });
}
