// A `debugger` statement of ours would land the user in this package, or be skipped, as debuggers
// ignore node_modules. So one is compiled that claims to stand at the user's failing line.
import { callerPlace } from './place.js';

const PAUSE = '(function failedCheck(failure) { debugger; /* Your frame is further down. */ })';

/** Does nothing unless a debugger is attached. */
export function pauseAtUserLine(failure: Error): void {
  const { file, line } = callerPlace();
  const filename = file ? process.getBuiltinModule('node:url').pathToFileURL(file).href : 'specdox';
  const place = { filename, lineOffset: line - 1 };
  const pause = process.getBuiltinModule('node:vm').runInThisContext(PAUSE, place) as (
    failure: Error,
  ) => void;
  pause(failure);
}
