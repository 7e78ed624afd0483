// Keeps track of the timers, servers and sockets that specs open, to name what holds a process.
import { captureSite, describePlace, placeOf, type Site, userFrames } from '../failure/index.js';

const { createHook } = process.getBuiltinModule('node:async_hooks');
const path = process.getBuiltinModule('node:path');
const workingFolder = process.cwd();

/** By async_hooks' name for the resource. */
const NOUNS: Record<string, string | undefined> = {
  Timeout: 'a timer',
  TCPSERVERWRAP: 'a listening server',
  PIPESERVERWRAP: 'a listening server',
  TCPWRAP: 'an open socket',
  UDPWRAP: 'an open socket',
  PIPEWRAP: 'an open pipe or socket',
  PROCESSWRAP: 'a child process',
  FSEVENTWRAP: 'a file watcher',
  STATWATCHER: 'a file watcher',
  WORKER: 'a worker thread',
  MESSAGEPORT: 'a message port',
};

interface Resource {
  hasRef?(): boolean | undefined;
  /** These two are a timer's. */
  _repeat?: number | null;
  _destroyed?: boolean;
}

export interface Handle {
  resource: Resource;
  noun: string;
  isOneShot: boolean;
  /** Where it was made, unless it is a timer that fires once: specs make too many of those. */
  site: Site;
}

const handles = new Map<number, Handle>();

let onOpen: ((handle: Handle) => void) | undefined;

export function onEachHandle(listener: typeof onOpen): void {
  onOpen = listener;
}

export function trackHandles(): void {
  const callbacks = {
    init(id: number, type: string, _trigger: number, resource: Resource) {
      const noun = type === 'PROMISE' ? undefined : NOUNS[type];
      if (noun === undefined) return;
      const isInterval = type === 'Timeout' && Boolean(resource._repeat);
      const isOneShot = type === 'Timeout' && !isInterval;
      const site = isOneShot ? {} : captureSite(30);
      const handle = { resource, noun: isInterval ? 'an interval' : noun, isOneShot, site };
      handles.set(id, handle);
      onOpen?.(handle);
    },
    destroy(id: number) {
      handles.delete(id);
    },
    trackPromises: false,
  };
  createHook(callbacks).enable();
}

export const openHandles = (): Handle[] =>
  [...handles.values()].filter(({ resource }) => !resource._destroyed);

/** The handles that keep the process from ending. */
export const holdingHandles = (): Handle[] =>
  openHandles().filter(({ resource }) => resource.hasRef?.());

export function describeHandles(list: Handle[]): string {
  const texts = list.map(({ noun, site }) => {
    const place = placeOf(userFrames(site));
    const file = place.file && path.relative(workingFolder, place.file);
    return file ? `${noun} (${describePlace({ ...place, file })})` : noun;
  });
  const named = [...new Set(texts)];
  if (named.length > 5) named.splice(4, Infinity, `${named.length - 4} more`);
  return new Intl.ListFormat('en').format(named) || 'unfinished work';
}
