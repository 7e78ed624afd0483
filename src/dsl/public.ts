// The public names for contexts, specs, hooks and sharing.
import { after, afterAll, around, before, beforeAll, setup, teardown } from './hooks.js';
import { behaves_like, describe_shared } from './shared.js';
import { context, specify } from './words.js';

export { after, afterAll, around, before, beforeAll, behaves_like, context, describe_shared };
export { setup, specify, teardown };
export { lazy } from './lazy.js';

export {
  context as describe,
  specify as it,
  specify as test,
  setup as beforeEach,
  teardown as afterEach,
};
export { describe_shared as describeShared, behaves_like as behavesLike };
export { describe_shared as shared_context, behaves_like as it_should_behave_like };
export { describe_shared as sharedContext, behaves_like as itShouldBehaveLike };
export { xcontext, xcontext as xdescribe, xspecify, xspecify as xit } from './words.js';

export type { Lazy } from './lazy.js';
export type { SharedContext } from './shared.js';
export type { Options } from './types.js';
