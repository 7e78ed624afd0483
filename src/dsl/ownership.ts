// Which spec a callback belongs to. A callback keeps the record of the code that created it. But a
// server or a connection outlives that code, and then calls back for whichever spec is running. The
// late work of a spec that has ended must still be blamed on the ended spec.
import { callerFrames, placeOf } from '../failure/index.js';
import { callingTest, hasNeighbours, isCalledByHandle } from '../node-test/index.js';
import type { Place } from '../protocol/index.js';
import type { CheckRecord } from '../should/index.js';
import { isInCall } from './call-lines.js';
import { evaluatingModule } from './loading.js';
import { innermostRunning, type Running } from './running.js';

const isWrittenIn = (call: Place, places: Place[]): boolean =>
  places.some((place) => isInCall(call, place));

/** The running spec or hook that takes over a callback which was created under `record`. */
export function inheritor(record: CheckRecord, frames = callerFrames): Running | undefined {
  const [current, other] = innermostRunning();
  if (!current || other) return undefined;
  const isOutside = record.guards.state === 'outside';
  // A plain test's code is outside any spec too.
  if (isOutside && hasNeighbours(current.about.test)) return undefined;
  const plainTest = isOutside ? callingTest() : undefined;
  const creator = record.owner.place ?? plainTest?.loc;
  // A callback that a hook or the top level created belongs to the running spec. The exception is the file's own
  // top-level code, which may run during a spec after a top-level await.
  if (!creator) return isOutside && evaluatingModule() ? undefined : current;

  const places = frames().map((frame) => placeOf([frame]));
  const isInCurrent = isWrittenIn(current.place, places);
  const isDecided = isInCurrent !== isWrittenIn(creator, places);
  return (isDecided ? isInCurrent : isCalledByHandle()) ? current : undefined;
}
