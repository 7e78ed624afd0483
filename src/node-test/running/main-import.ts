import type { Caught } from '../../protocol/index.js';
import { relyOn } from '../private-parts.js';

const emitter: NodeJS.EventEmitter = process;
const off = emitter.removeListener.bind(emitter);

const isExitListener = ({ name }: { name: string }): boolean => name === 'handleProcessExit';

/**
 * Calls `onEnd` when the main script has loaded as an ES module. Returns a function that stops listening.
 * `runMain` returns no promise, and importing the file again could run it twice, since a mocking loader changes
 * URLs.
 */
export function afterMainImport(onEnd: (failure?: Caught) => void): () => void {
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

  // Node 20 does not trace imports. When the main import ends, it raises the error, if any, and then removes its
  // `exit` listener, so watch for that removal. `process.exit` removes it too, but then no promise callback runs.
  let justRaised: Caught | undefined;
  const onError = (thrown: unknown): void => {
    justRaised = { thrown };
    void Promise.resolve().then(() => (justRaised = undefined));
  };
  const noticingOff: typeof emitter.off = (event, listener) => {
    if (!main && isExitListener(listener)) void Promise.resolve(justRaised).then(onEnd);
    return off(event, listener);
  };
  const check = (): void => {
    const isHeard = main ?? emitter.listeners('exit').some(isExitListener);
    relyOn('the channel module.import', 'to know when a file has loaded', isHeard);
  };
  emitter.prependListener('beforeExit', check);
  emitter.on('uncaughtExceptionMonitor', onError).off = noticingOff;
  return () => {
    channel.unsubscribe(listeners);
    off('beforeExit', check);
    off('uncaughtExceptionMonitor', onError);
    if (emitter.off === noticingOff) Reflect.deleteProperty(process, 'off');
  };
}
