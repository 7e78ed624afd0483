import type { Problem } from '../protocol/index.js';
import { countedMore } from '../values/index.js';

/** The non-enumerable property in which a failure keeps what was rendered when it was made. */
export const RENDERED = 'specdoxRendered';

export type Rendered = Pick<
  Problem,
  'differences' | 'omittedDifferences' | 'texts' | 'variables'
> & {
  /** Stands in a report in place of the error's own. */
  message?: string;
};

/** Says how a report shows `error`, whose other properties stay as they are. */
export function explainAs(error: object, rendered: Rendered): void {
  Reflect.defineProperty(error, RENDERED, { value: rendered, configurable: true });
}

/** The differences as they end an error's own message. */
export function linesOf({ differences = [], omittedDifferences = 0 }: Rendered): string {
  const rest =
    omittedDifferences > 0 ? [`... ${countedMore(omittedDifferences, 'difference')}`] : [];
  return [...differences, ...rest].map((line) => `\n  ${line}`).join('');
}
