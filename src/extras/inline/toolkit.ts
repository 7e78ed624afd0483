// Name by name, because the type of a whole namespace does not survive the bundling of declarations.
import type {
  after,
  afterAll,
  afterEach,
  before,
  beforeAll,
  beforeEach,
  behaves_like,
  behavesLike,
  context,
  describe,
  describe_shared,
  describeShared,
  it,
  it_should_behave_like,
  itShouldBehaveLike,
  lazy,
  setup,
  shared_context,
  sharedContext,
  specify,
  teardown,
  xcontext,
  xdescribe,
  xit,
  xspecify,
} from '../../dsl/index.js';
import type {
  a,
  an,
  CustomShould,
  DefinitionError,
  defMatcher,
  fuzz,
  oneOf,
  range,
  should,
  UsageError,
} from '../../should/index.js';

/** The names that `specdox` exports, for a module that must not import them. */
export interface Toolkit {
  readonly after: typeof after;
  readonly afterAll: typeof afterAll;
  readonly afterEach: typeof afterEach;
  readonly before: typeof before;
  readonly beforeAll: typeof beforeAll;
  readonly beforeEach: typeof beforeEach;
  readonly behavesLike: typeof behavesLike;
  readonly behaves_like: typeof behaves_like;
  readonly context: typeof context;
  readonly describe: typeof describe;
  readonly describeShared: typeof describeShared;
  readonly describe_shared: typeof describe_shared;
  readonly it: typeof it;
  readonly itShouldBehaveLike: typeof itShouldBehaveLike;
  readonly it_should_behave_like: typeof it_should_behave_like;
  readonly lazy: typeof lazy;
  readonly setup: typeof setup;
  readonly sharedContext: typeof sharedContext;
  readonly shared_context: typeof shared_context;
  readonly specify: typeof specify;
  readonly teardown: typeof teardown;
  readonly xcontext: typeof xcontext;
  readonly xdescribe: typeof xdescribe;
  readonly xit: typeof xit;
  readonly xspecify: typeof xspecify;
  readonly a: typeof a;
  readonly an: typeof an;
  readonly CustomShould: typeof CustomShould;
  readonly defMatcher: typeof defMatcher;
  readonly DefinitionError: typeof DefinitionError;
  readonly fuzz: typeof fuzz;
  readonly oneOf: typeof oneOf;
  readonly range: typeof range;
  readonly should: typeof should;
  readonly UsageError: typeof UsageError;
}
