// Tells when the main script has loaded as an ES module. `runMain` returns no promise, and to import
// the file again could run it twice, since a loader of mocks changes URLs.
import type { Caught } from '../protocol/index.js';
import { tracesImports } from './node-versions.js';

/** It returns what stops the listening. */
type Listen = (onEnd: (failure?: Caught) => void) => () => void;

const byTracing: Listen = (onEnd) => {
  const { tracingChannel } = process.getBuiltinModule('node:diagnostics_channel');
  const channel = tracingChannel('module.import');
  let main: object | undefined;
  const listeners = {
    start(event: { parentURL?: string }) {
      if (event.parentURL === undefined) main ??= event;
    },
    asyncEnd(event: object) {
      if (event === main) onEnd('error' in event ? { thrown: event.error } : undefined);
    },
  } as Parameters<typeof channel.subscribe>[0];
  channel.subscribe(listeners);
  return () => {
    channel.unsubscribe(listeners);
  };
};

/**
 * Node 20 traces no imports. At the end it raises the error, if any, and at once takes a listener
 * off. `process.exit` takes that off too, but after it no promise settles.
 */
const byExitListener: Listen = (onEnd) => {
  const emitter: NodeJS.EventEmitter = process;
  let justRaised: Caught | undefined;
  const onError = (thrown: unknown): void => {
    justRaised = { thrown };
    void Promise.resolve().then(() => (justRaised = undefined));
  };
  const off: typeof emitter.off = (event, listener) => {
    if (listener.name === 'handleProcessExit') void Promise.resolve(justRaised).then(onEnd);
    return emitter.removeListener(event, listener);
  };
  emitter.on('uncaughtExceptionMonitor', onError).off = off;
  return () => {
    emitter.removeListener('uncaughtExceptionMonitor', onError);
    if (emitter.off === off) Reflect.deleteProperty(process, 'off');
  };
};

export const afterMainImport = tracesImports ? byTracing : byExitListener;
