// Importing a family adds its matchers to the table.
import './classes.js';
import './content.js';
import './effects.js';
import './mocks.js';
import './order.js';
import './throwing.js';

import type { ChangeMatchers } from './change.js';
import type { ContentMatchers } from './content.js';
import type { MemberMatchers } from './members.js';
import type { MockMatchers } from './mocks.js';
import type { OrderMatchers } from './order.js';
import type { OutputMatchers } from './output.js';
import type { RaiseMatchers } from './raise.js';
import type { SizeMatchers } from './size.js';
import type { EqualityMatchers } from './values.js';

export { countOf } from './size.js';
export { identity } from './values.js';
export type { PromiseMatchers } from './settle.js';

/** The families that ask about a value, and so refuse a promise. `Given` is `T` before widening. */
export type ValueMatchers<T, How, Given> = EqualityMatchers<T, How, Given> &
  OrderMatchers<T, How> &
  ContentMatchers<T, How> &
  MemberMatchers<T, How> &
  SizeMatchers<T, How>;

/** The families that ask about a function. */
export type ActionMatchers<T, How> = RaiseMatchers<T, How> &
  OutputMatchers<T, How> &
  ChangeMatchers<T, How> &
  MockMatchers<T, How>;
