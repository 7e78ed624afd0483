// Tracks the timers, servers and sockets that specs open, to report what keeps a process from exiting.
import { path, startFolder, util } from '../base/index.js';
import { captureSite, describePlace, placeOf, type Site, userFrames } from '../failure/index.js';
import { isInterval, isSpentTimer, isUnreadStdin, type Test } from '../node-test/index.js';
import type { Place } from '../protocol/index.js';

/** What a report calls each kind of handle, keyed by the async_hooks resource type. */
const NOUNS = new Map([
  ['Timeout', 'a timer'],
  ['TCPSERVERWRAP', 'a listening server'],
  ['PIPESERVERWRAP', 'a listening server'],
  ['TCPWRAP', 'an open socket'],
  ['UDPWRAP', 'an open socket'],
  ['PIPEWRAP', 'an open pipe or socket'],
  ['PROCESSWRAP', 'a child process'],
  ['FSEVENTWRAP', 'a file watcher'],
  ['STATWATCHER', 'a file watcher'],
  ['WORKER', 'a worker thread'],
  ['MESSAGEPORT', 'a message port'],
]);

/** A stack trace adds about 5% to a loopback request, so later handles are reported at their test's line. */
const TRACED_HANDLES = 100;

interface Resource {
  hasRef?(): boolean | undefined;
}

export interface Handle {
  resource: Resource;
  noun: string;
  isTimer: boolean;
  isOneShot: boolean;
  /** Where the handle was created. `noteHandle` does not trace one-shot timers: specs create too many. */
  site?: Site;
  /** The place of the test or hook that made it. */
  ownersPlace: Place | undefined;
}

// Held weakly: no event says when a handle closes, and a spec may check that a handle is garbage-collected.
const resources = new Map<number, WeakRef<Resource>>();
const handles = new WeakMap<Resource, Handle>();
let sweepAt = 0;
let traced = 0;

let onOpen: ((handle: Handle) => void) | undefined;

export function onEachHandle(listener: typeof onOpen): void {
  onOpen = listener;
}

function isOpen({ resource, noun }: Handle): boolean {
  if (noun === 'a message port')
    return util.inspect(resource, { depth: 0 }).includes('active: true');
  return !isUnreadStdin(resource) && !isSpentTimer(resource) && resource.hasRef?.() !== undefined;
}

export const resourceWithId = (id: number): Resource | undefined => resources.get(id)?.deref();

/** Drops garbage-collected resources and finished timers, each time that the table has doubled. */
function sweep(): void {
  if (resources.size <= sweepAt) return;
  for (const [id, held] of resources) {
    const resource = held.deref();
    if (!resource || isSpentTimer(resource)) resources.delete(id);
  }
  sweepAt = 2 * resources.size + 100;
}

export function noteHandle(id: number, type: string, resource: Resource, owner?: Test): void {
  const kind = NOUNS.get(type);
  if (kind === undefined) return;
  sweep();
  const isTimer = type === 'Timeout';
  const isOneShot = isTimer && !isInterval(resource);
  const noun = isTimer && !isOneShot ? 'an interval' : kind;
  const handle: Handle = { resource, noun, isTimer, isOneShot, ownersPlace: owner?.loc };
  if (!isOneShot && traced++ < TRACED_HANDLES) handle.site = captureSite(30);
  resources.set(id, new WeakRef(resource));
  handles.set(resource, handle);
  onOpen?.(handle);
}

export const openHandles = (): Handle[] =>
  [...resources.values()].flatMap((held) => handles.get(held.deref() ?? {}) ?? []).filter(isOpen);

/** The handles that keep the process from ending. */
export const holdingHandles = (): Handle[] =>
  openHandles().filter(({ resource }) => resource.hasRef?.());

export const shortPath = (file: string): string => path.relative(startFolder, file);

function describeHandle({ noun, site = {}, ownersPlace }: Handle): string {
  const at = (place: Place): string => describePlace({ ...place, file: shortPath(place.file) });
  const place = placeOf(userFrames(site));
  if (place.file) return `${noun} (${at(place)})`;
  return ownersPlace ? `${noun} (from the code that starts at ${at(ownersPlace)})` : noun;
}

export function describeHandles(list: Handle[]): string {
  const named = [...new Set(list.map(describeHandle))];
  if (named.length > 5) named.splice(4, Infinity, `${named.length - 4} more`);
  return new Intl.ListFormat('en').format(named) || 'unfinished work';
}
