import type { RunnerEvent } from '../../report/index.js';
import { textOf } from '../run/needs-tsx.js';

/** A notice, if an event shows that a file expected mocha's globals. */
export function adviceOnGlobals(event: RunnerEvent): string | undefined {
  if (!/\b(describe|suite|it) is not defined/.test(textOf(event))) return undefined;
  return 'specdox sets no globals. If the tests are written for mocha, add --mocha or -r specdox/mocha.';
}
