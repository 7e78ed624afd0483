// The listeners, timers and handles that a file leaves behind.
import { timers } from '../../base/index.js';
import { captureSite, placeOf, userFrames } from '../../failure/index.js';
import type { FreshModules } from '../../loader/index.js';
import { type Handle, openHandles, onEachHandle } from '../handles.js';

type Listener = (...args: unknown[]) => void;

/** The package that was loading when a listener or handle was made. Both are kept until the package `isSpent`. */
type Maker = { isSpent: boolean } | undefined;

interface Listening {
  emitter: NodeJS.EventEmitter;
  event: string;
  listener: Listener;
  maker: Maker;
}

const isThere = ({ emitter, event, listener }: Listening): boolean =>
  emitter.listeners(event).includes(listener);

const isFiles = (maker: Maker): boolean => maker?.isSpent ?? true;

/** Whether the nearest stack frame outside Node belongs to specdox. */
function isOwnDoing(above: (...args: never[]) => unknown): boolean {
  const frames = String(captureSite(12, above).stack).split('\n').slice(1);
  const caller = frames.find((frame) => /[\\/]/.test(frame) && !/[ (]node:/.test(frame));
  return userFrames({ stack: caller }).length === 0;
}

/** Node's HTTP code keeps idle sockets and a few timers, which call no code of the user's. */
const isNodesOwn = ({ site = {} }: Handle): boolean =>
  /node:(internal\/deps\/undici|internal\/http|_http_agent)/.test(
    String(site.stack).split(userFrames(site)[0] ?? '\0')[0] ?? '',
  );

const openerOf = ({ site = {} }: Handle): string => placeOf(userFrames(site)).file;

/** Lets the event loop turn, and drops the errors that the file's code raises meanwhile. */
async function turnInSilence(): Promise<void> {
  const emitter: NodeJS.EventEmitter = process;
  const ignore = (): void => undefined;
  const events = ['uncaughtException', 'unhandledRejection'];
  const saved = events.map((event) => [event, emitter.rawListeners(event) as Listener[]] as const);
  for (const event of events) emitter.removeAllListeners(event).on(event, ignore);
  await new Promise((resolve) => timers.setTimeout(() => timers.setImmediate(resolve), 1));
  for (const [event, listeners] of saved) {
    emitter.off(event, ignore);
    for (const listener of listeners) emitter.on(event, listener);
  }
}

/** Closing a handle may open another, as when a client reconnects. Give up after this many rounds. */
const CLOSING_ROUNDS = 5;

export class Leftovers {
  readonly #modules: FreshModules | undefined;
  #added: Listening[] = [];
  #removed: Listening[] = [];
  readonly #makers = new WeakMap<Handle, Maker>();
  #threads: { terminate(): unknown }[] = [];

  /** `modules` is undefined if the runner isolates files itself. Then its code cannot be told from a file's. */
  constructor(modules: FreshModules | undefined) {
    this.#modules = modules;
    process.on('worker', (thread) => {
      if (modules && !modules.isInLoader) this.#threads.push(thread);
    });
    const { stdin, stdout, stderr } = process;
    for (const emitter of [process, stdin, stdout, stderr] as NodeJS.EventEmitter[]) {
      for (const change of ['newListener', 'removeListener']) {
        const note = (event: string, listener: Listener): void => {
          if (!modules || modules.isInLoader || isOwnDoing(note)) return;
          const list = change === 'newListener' ? this.#added : this.#removed;
          list.push({ emitter, event, listener, maker: modules.packages.loading });
        };
        emitter.on(change, note);
      }
    }
    onEachHandle((handle) => {
      if (modules?.isInLoader) return;
      this.#makers.set(handle, modules?.packages.loading);
      if (modules || !handle.isOneShot) handle.site ??= captureSite(handle.isOneShot ? 12 : 30);
    });
  }

  /** Whether the file has left no `exit` listener, and no handles except timers that the user's code started. */
  get areHarmless(): boolean {
    const hasExit = this.#left().some(({ event }) => event === 'exit');
    return !hasExit && this.#open().every((each) => each.isTimer && openerOf(each) !== '');
  }

  /** Removes the file's listeners and closes its handles, silently, as an exit would. Returns false on failure. */
  async clear(): Promise<boolean> {
    const own = new Set(this.#added.map(({ listener }) => listener));
    const isLost = (each: Listening): boolean =>
      !each.maker && !own.has(each.listener) && !isThere(each);
    if (this.#removed.some(isLost)) return false;
    for (const { emitter, event, listener } of this.#left()) emitter.off(event, listener);
    [this.#added, this.#removed] = [this.#added.filter(isThere), []];
    for (let round = 0; round < CLOSING_ROUNDS; round++) {
      const open = this.#open();
      for (const each of open) this.#close(each);
      if (open.every(({ isTimer }) => isTimer)) return true;
      await turnInSilence();
    }
    return false;
  }

  #left(): Listening[] {
    return this.#added.filter((each) => isFiles(each.maker) && isThere(each));
  }

  #open(): Handle[] {
    const isLeft = (each: Handle): boolean =>
      this.#makers.has(each) && isFiles(this.#makers.get(each)) && !isNodesOwn(each);
    return openHandles().filter(isLeft);
  }

  #close(handle: Handle): void {
    const { noun, resource } = handle;
    this.#makers.delete(handle);
    // The package that opened the handle may still need it, so the next file gets a fresh copy of that package.
    const opener = this.#modules?.packages.copyOf(openerOf(handle));
    if (opener) opener.isSpent = true;
    const { close, unref } = resource as { close?: () => void; unref?: () => void };
    if (noun === 'a worker thread') for (const each of this.#threads.splice(0)) each.terminate();
    // A runner's compiler may share a helper process or thread among all files, so those are only unref'd.
    const isBroadcast = String(handle.site?.stack).includes('BroadcastChannel');
    const mayBeHelper = !this.#modules && /pipe|process|thread|port/.test(noun) && !isBroadcast;
    (mayBeHelper ? unref : (close ?? unref))?.call(resource);
  }
}
