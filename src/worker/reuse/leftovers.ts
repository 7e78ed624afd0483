// The listeners, timers and handles that a file leaves behind.
import { captureSite, placeOf, userFrames } from '../../failure/index.js';
import { type Handle, openHandles, onEachHandle } from '../handles.js';
import { packageOf } from './packages.js';

type Listener = (...args: unknown[]) => void;
type Entry = [emitter: NodeJS.EventEmitter, event: string, listener: Listener];

const { clearInterval } = globalThis;
const OWN_URL = new URL('.', import.meta.url).href;

const isThere = ([emitter, event, listener]: Entry): boolean =>
  emitter.listeners(event).includes(listener);

/** Whether the first caller that is not Node's is specdox itself. */
function isOwnDoing(above: (...args: never[]) => unknown): boolean {
  const frames = String(captureSite(12, above).stack).split('\n').slice(1);
  return (
    frames.find((frame) => /[\\/]/.test(frame) && !/[ (]node:/.test(frame))?.includes(OWN_URL) ??
    true
  );
}

export class Leftovers {
  #added: Entry[] = [];
  #removed: Entry[] = [];
  #handles = new WeakSet<Handle>();

  /** `isShared` tells whether what happens now is a package's or a loader's doing. */
  constructor(isShared: () => boolean) {
    onEachHandle((handle) => {
      if (!isShared()) this.#handles.add(handle);
    });
    for (const emitter of [process, process.stdout, process.stderr] as NodeJS.EventEmitter[]) {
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
    const open = openHandles().filter((handle) => this.#handles.has(handle));
    // Node and packages count on their timers, and a listener for `exit` is owed its call.
    const isProjects = ({ noun, site }: Handle): boolean => {
      const { file } = placeOf(userFrames(site));
      return noun === 'an interval' && file !== '' && packageOf(file) === undefined;
    };
    if (hasLostOne || !open.every(isProjects) || left.some(([, event]) => event === 'exit')) {
      return false;
    }
    for (const { resource } of open) clearInterval(resource as NodeJS.Timeout);
    for (const [emitter, event, listener] of left) emitter.off(event, listener);
    [this.#added, this.#removed] = [[], []];
    return true;
  }
}
