// A callback keeps the record of the code that created it. But a server or a connection outlives
// that code, and then calls back for whichever spec is running. This tells those calls from the
// late work of a spec that has ended, which stays its own.
import { executionAsyncResource } from 'node:async_hooks';
import { callerFrames, placeOf } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import { type CheckRecord, setInheritor } from '../should/index.js';
import { evaluatingModule } from './loading.js';
import { innermostRunning, type Running } from './running.js';
import { sourceOf } from './source.js';

const lastLines = new WeakMap<Place, number>();

/** The last line of the call at `place`, which goes on while the lines are indented further. */
function lastLineOf(place: Place): number {
  let last = lastLines.get(place);
  if (last !== undefined) return last;
  const indents = sourceOf(place.file)
    .split('\n')
    .map((line) => line.search(/\S/));
  const own = indents[place.line - 1] ?? 0;
  last = indents.findIndex((indent, index) => index >= place.line && indent >= 0 && indent <= own);
  lastLines.set(place, (last = last < 0 ? indents.length : last));
  return last;
}

const isWrittenIn = (call: Place, places: Place[]): boolean =>
  places.some(
    ({ file, line }) => file === call.file && line >= call.line && line <= lastLineOf(call),
  );

/** What called back: a timer that fires once, other work that ends, or a handle that stays. */
function callbackKind(): 'timer' | 'work' | 'handle' {
  const resource = executionAsyncResource() as {
    constructor?: { name: string };
    _repeat?: unknown;
  };
  const name = resource.constructor?.name ?? '';
  if (name === 'Timeout') return resource._repeat ? 'handle' : 'timer';
  return /^(Promise|Object|Immediate|AsyncResource|.*Req.*Wrap|.*ReqCallback|.*Job)$/.test(name)
    ? 'work'
    : 'handle';
}

/** The running spec or hook that takes over a callback which was created under `record`. */
export function inheritor(record: CheckRecord, frames = callerFrames): Running | undefined {
  const [current, other] = innermostRunning();
  if (!current || other) return undefined;
  const { guards, owner } = record;
  const isOutside = guards.state === 'outside';
  // All that a hook leaves behind is there to serve the specs.
  if (!isOutside && !owner.place) return current;

  const places = frames().map((frame) => placeOf([frame]));
  const isInCurrent = isWrittenIn(current.place, places);
  if (owner.place && isInCurrent !== isWrittenIn(owner.place, places))
    return isInCurrent ? current : undefined;
  if (!isOutside) return callbackKind() === 'handle' ? current : undefined;
  // Plain tests, and a file's code after a top-level await, are outside any spec too.
  const mayBeOthers =
    current.around.isConcurrent || callbackKind() === 'timer' || evaluatingModule();
  return isInCurrent || !mayBeOthers ? current : undefined;
}

export function passChecksToRunningSpecs(): void {
  setInheritor((record) => inheritor(record)?.record);
}
