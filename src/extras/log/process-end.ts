// Tells the open logs when the process ends under them. With none open, nothing listens.
import { isExiting } from '../../protocol/index.js';

export interface Watcher {
  onUncaught(thrown: unknown, isFatal: boolean): void;
  onExit(code: number): void;
}

const watchers = new Set<Watcher>();

function onUncaught(thrown: unknown): void {
  const isHandled =
    process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
  for (const watcher of watchers) watcher.onUncaught(thrown, !isHandled);
}

function onExit(code: number): void {
  if (isExiting()) for (const watcher of watchers) watcher.onExit(code);
}

export function watch(watcher: Watcher): void {
  if (watchers.size === 0) process.on('exit', onExit).on('uncaughtExceptionMonitor', onUncaught);
  watchers.add(watcher);
}

export function unwatch(watcher: Watcher): void {
  watchers.delete(watcher);
  if (watchers.size === 0) process.off('exit', onExit).off('uncaughtExceptionMonitor', onUncaught);
}
