// A `debugger` statement of ours would land the user in this package, or be skipped, as debuggers
// ignore node_modules. So one is compiled that claims to stand at the user's failing line.
import { isUserCode, urlOf } from './user-code.js';

const FRAME = /^ +at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/gm;
const FRAMES_SEARCHED = 50;
const PAUSE = '(function failedCheck(failure) { debugger; /* Your frame is further down. */ })';

function currentStack(): string {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', FRAMES_SEARCHED);
  const { stack = '' } = new Error();
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return stack;
}

/** Does nothing unless a debugger is attached. */
export function pauseAtUserLine(failure: Error): void {
  const frames = [...currentStack().matchAll(FRAME)];
  const [, script = 'specdox', line = 1] = frames.find(([, name]) => isUserCode(name)) ?? [];
  const place = { filename: urlOf(script), lineOffset: Number(line) - 1 };
  const pause = process.getBuiltinModule('node:vm').runInThisContext(PAUSE, place) as (
    failure: Error,
  ) => void;
  pause(failure);
}
