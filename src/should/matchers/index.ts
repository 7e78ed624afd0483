// Importing a family adds its matchers to the table.
import './change.js';
import './classes.js';
import './close.js';
import './collections.js';
import './content.js';
import './include.js';
import './members.js';
import './mocks.js';
import './nth-call.js';
import './order.js';
import './output.js';
import './raise.js';
import './settle.js';
import './size.js';
import './values.js';

import type { ChangeMatchers } from './change.js';
import type { CloseMatchers } from './close.js';
import type { CollectionMatchers } from './collections.js';
import type { ContentMatchers } from './content.js';
import type { IncludeMatchers } from './include.js';
import type { MemberMatchers } from './members.js';
import type { MockMatchers } from './mocks.js';
import type { OrderMatchers } from './order.js';
import type { OutputMatchers } from './output.js';
import type { RaiseMatchers } from './raise.js';
import type { SizeMatchers } from './size.js';
import type { EqualityMatchers } from './values.js';

export { countOf } from './nouns.js';
export { identity } from './values.js';
export type { PromiseMatchers } from './settle.js';

/** The families that ask about a value, and so refuse a promise. `Given` is `T` before widening. */
export type ValueMatchers<T, How, Given> = EqualityMatchers<T, How, Given> &
  OrderMatchers<T, How> &
  CloseMatchers<T, How> &
  CollectionMatchers<How> &
  ContentMatchers<T, How> &
  IncludeMatchers<T, How> &
  MemberMatchers<T, How> &
  SizeMatchers<T, How>;

/** The families that ask about a function. */
export type ActionMatchers<T, How> = RaiseMatchers<T, How> &
  OutputMatchers<T, How> &
  ChangeMatchers<T, How> &
  MockMatchers<T, How>;
