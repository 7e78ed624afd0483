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
import '../snapshot/matchers.js';

import type { SnapshotMatchers } from '../snapshot/matchers.js';
import type { Opaque } from '../types/subject.js';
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

export { countOf } from './nouns.js';
export { identity } from './values.js';

/**
 * Every matcher, whether it suits the subject or not. Matchers of values are asked about `T`, which
 * is `Given` widened; those of functions and promises are asked about `Source`.
 */
export interface BuiltIns<T, Given, Source, How>
  extends
    EqualityMatchers<T, How, Given>,
    ClassMatchers<Opaque<Given, How>, How>,
    OrderMatchers<T, How>,
    CloseMatchers<How>,
    CollectionMatchers<T, How>,
    ContentMatchers<T, How>,
    IncludeMatchers<T, How>,
    MemberMatchers<T, How>,
    SizeMatchers<How>,
    SnapshotMatchers<How>,
    RaiseMatchers<How>,
    OutputMatchers<Source, How>,
    ChangeMatchers<Source, How>,
    MockMatchers<Source, How>,
    PromiseMatchers<Source, How> {}
