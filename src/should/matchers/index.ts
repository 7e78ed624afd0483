// Importing a family adds its matchers to the table.
import './change.js';
import './classes.js';
import './close.js';
import './collections.js';
import './content.js';
import './include.js';
import './members.js';
import './mocks.js';
import './order.js';
import './output.js';
import './raise.js';
import './settle.js';
import './size.js';
import './values.js';
import '../snapshot/matchers.js';

import type { SnapshotMatchers } from '../snapshot/matchers.js';
import type { Opaque, Seen, ActionSubject, Value } from '../types/subject.js';
import type { ChangeMatchers } from './change.js';
import type { ClassMatchers } from './classes.js';
import type { CloseMatchers } from './close.js';
import type { CollectionMatchers } from './collections.js';
import type { ContentMatchers } from './content.js';
import type { IncludeMatchers } from './include.js';
import type { MemberMatchers } from './members.js';
import type { MockMatchers } from './mocks.js';
import type { OrderMatchers } from './order.js';
import type { OutputMatchers } from './output.js';
import type { RaiseMatchers } from './raise.js';
import type { PromiseMatchers } from './settle.js';
import type { SizeMatchers } from './size.js';
import type { EqualityMatchers } from './values.js';

export { countOf } from './size.js';
export { identity } from './values.js';

/**
 * Every matcher, whether it suits the subject or not. The families are properties and not bases, so
 * that the compiler works out only those that a check uses.
 */
export interface BuiltIns<T, How> {
  equality: EqualityMatchers<Seen<T, How>, How, Value<T, How>>;
  classes: ClassMatchers<Opaque<Value<T, How>, How>, How>;
  order: OrderMatchers<Seen<T, How>, How>;
  close: CloseMatchers<How>;
  collections: CollectionMatchers<Seen<T, How>, How>;
  content: ContentMatchers<Seen<T, How>, How>;
  include: IncludeMatchers<Seen<T, How>, How>;
  members: MemberMatchers<Seen<T, How>, How>;
  size: SizeMatchers<How>;
  snapshots: SnapshotMatchers<Seen<T, How>, How>;
  raise: RaiseMatchers<How>;
  output: OutputMatchers<ActionSubject<T, How>, How>;
  change: ChangeMatchers<ActionSubject<T, How>, How>;
  mocks: MockMatchers<ActionSubject<T, How>, How>;
  promises: PromiseMatchers<ActionSubject<T, How>, How>;
}
