import { entryIn } from '../../base/index.js';
import { specFileAt } from '../../dsl/index.js';
import type { Place } from '../../protocol/index.js';

/** What is kept for each spec file, since several may share a process. */
export class SpecFile {
  /** `stop()` was called by a test or hook. */
  isStopped = false;
  /** `stop()` was called as the file loaded, when the tests above it had yet to run. */
  isCutShort = false;
  /** The state of its `beforeAll` and `afterAll`. */
  readonly state = {};
}

const files = new Map<string, SpecFile>();

export const fileAt = (place: Place): SpecFile =>
  entryIn(files, specFileAt(place), () => new SpecFile());
