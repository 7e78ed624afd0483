import type { After, MatcherFor } from '../types/outcome.js';
import type { For, Returned } from '../types/subject.js';

type Text = string | RegExp | MatcherFor<string>;
type Streams = { stdout: Text; stderr?: Text } | { stdout?: Text; stderr: Text };

interface Printing<T, How> {
  /** Passes when the function prints just this text, or text that matches, to stdout or the streams named. */
  output(expected: Text | Streams): After<Returned<T>, How>;
}

export type OutputMatchers<T, How> = For<T, () => unknown, Printing<T, How>>;
