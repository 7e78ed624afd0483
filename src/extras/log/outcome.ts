import { isThenable } from '../../base/index.js';

/** How a body ended: `value` is what it returned, or what it threw. */
export interface Outcome {
  threw: boolean;
  value: unknown;
}

/** Runs `body` and then `end`, at once if the body is not async. Gives what `end` gives. */
export function afterBody(body: () => unknown, end: (outcome: Outcome) => unknown): unknown {
  let returned: unknown;
  try {
    returned = body();
  } catch (value) {
    return end({ threw: true, value });
  }
  if (!isThenable(returned)) return end({ threw: false, value: returned });
  return Promise.resolve(returned).then(
    (value) => end({ threw: false, value }),
    (value: unknown) => end({ threw: true, value }),
  );
}
