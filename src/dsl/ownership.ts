// A callback keeps the record of the code that created it. But a server or a connection outlives
// that code, and then calls back for whichever spec is running. This tells those calls from the
// late work of a spec that has ended, which stays its own.
import { executionAsyncResource } from 'node:async_hooks';
import { memoized, sourceOf } from '../base/index.js';
import { callerFrames, placeOf } from '../failure/index.js';
import type { Place } from '../protocol/index.js';
import { type CheckRecord, setInheritor } from '../should/index.js';
import { callingTest, hasNeighbours } from './internals.js';
import { evaluatingModule } from './loading.js';
import { innermostRunning, type Running } from './running.js';

/** The last line of the call at `place`, which goes on while the lines are indented further. */
const lastLineOf = memoized((place: Place): number => {
  const indents = sourceOf(place.file)
    .split('\n')
    .map((line) => line.search(/\S/));
  const own = indents[place.line - 1] ?? 0;
  const last = indents.findIndex(
    (indent, index) => index >= place.line && indent >= 0 && indent <= own,
  );
  return last < 0 ? indents.length : last;
}, new WeakMap());

const isWrittenIn = (call: Place, places: Place[]): boolean =>
  places.some(
    ({ file, line, column }) =>
      file === call.file &&
      (line === call.line ? column >= call.column : line > call.line && line <= lastLineOf(call)),
  );

/** Whether the caller is a handle that stays, such as a socket, and not work that ends. */
function isCalledByHandle(): boolean {
  const resource = executionAsyncResource() as {
    constructor?: { name: string };
    _repeat?: unknown;
  };
  const name = resource.constructor?.name ?? '';
  if (name === 'Timeout') return Boolean(resource._repeat);
  return (
    !(resource instanceof Promise) &&
    !/^(Object|Immediate|AsyncResource|.*Req.*Wrap|.*ReqCallback|.*Job)$/.test(name)
  );
}

/** The running spec or hook that takes over a callback which was created under `record`. */
export function inheritor(record: CheckRecord, frames = callerFrames): Running | undefined {
  const [current, other] = innermostRunning();
  if (!current || other) return undefined;
  const isOutside = record.guards.state === 'outside';
  // A plain test's code is outside any spec too.
  if (isOutside && hasNeighbours(current.around.test)) return undefined;
  const plainTest = isOutside ? callingTest() : undefined;
  const creator = record.owner.place ?? plainTest?.loc;
  // What a hook or the top level leaves behind is there to serve the specs. But after a top-level
  // await, the file's own code may run while a spec does.
  if (!creator) return isOutside && evaluatingModule() ? undefined : current;

  const places = frames().map((frame) => placeOf([frame]));
  const isInCurrent = isWrittenIn(current.place, places);
  const isTold = isInCurrent !== isWrittenIn(creator, places);
  return (isTold ? isInCurrent : isCalledByHandle()) ? current : undefined;
}

export function passChecksToRunningSpecs(): void {
  setInheritor((record) => inheritor(record)?.record);
}
