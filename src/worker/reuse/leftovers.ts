// The listeners, timers and handles that a file leaves behind.
import { timers } from '../../base/index.js';
import { captureSite, placeOf, userFrames } from '../../failure/index.js';
import { type Handle, openHandles, onEachHandle } from '../handles.js';
import { packageOf } from './packages.js';

type Listener = (...args: unknown[]) => void;
type Entry = [emitter: NodeJS.EventEmitter, event: string, listener: Listener];

const isThere = ([emitter, event, listener]: Entry): boolean =>
  emitter.listeners(event).includes(listener);

/** Whether the first caller that is not Node's is specdox itself. */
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

/** A package may count on its timer, so only the project's can be cleared. */
function isProjectsTimer({ resource, site = {} }: Handle): boolean {
  const { file } = placeOf(userFrames(site));
  return '_repeat' in resource && file !== '' && packageOf(file) === undefined;
}

export class Leftovers {
  #added: Entry[] = [];
  #removed: Entry[] = [];
  #handles = new WeakSet<Handle>();

  /** `isShared` tells whether what happens now is a package's or a loader's doing. */
  constructor(isShared: () => boolean) {
    onEachHandle((handle) => {
      if (isShared()) return;
      this.#handles.add(handle);
      handle.site ??= captureSite(handle.isOneShot ? 12 : 30);
    });
    const { stdin, stdout, stderr } = process;
    for (const emitter of [process, stdin, stdout, stderr] as NodeJS.EventEmitter[]) {
      for (const change of ['newListener', 'removeListener']) {
        const note = (event: string, listener: Listener): void => {
          if (isShared() || isOwnDoing(note)) return;
          (change === 'newListener' ? this.#added : this.#removed).push([emitter, event, listener]);
        };
        emitter.on(change, note);
      }
    }
  }

  /** False if only the end of the process can clear them. */
  clear(): boolean {
    const left = this.#added.filter(isThere);
    const own = new Set(this.#added.map(([, , listener]) => listener));
    const hasLostOne = this.#removed.some((entry) => !own.has(entry[2]) && !isThere(entry));
    const open = openHandles().filter((each) => this.#handles.has(each) && !isNodesOwn(each));
    // A listener for `exit` is owed its call.
    if (hasLostOne || !open.every(isProjectsTimer) || left.some(([, event]) => event === 'exit')) {
      return false;
    }
    for (const { resource } of open) timers.clearInterval(resource as NodeJS.Timeout);
    for (const [emitter, event, listener] of left) emitter.off(event, listener);
    [this.#added, this.#removed] = [[], []];
    return true;
  }
}
