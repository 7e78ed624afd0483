import type { Transform } from 'node:stream';
import { wasNodeGiven } from './base/index.js';
import { announce } from './protocol/index.js';

export {
  after,
  afterAll,
  afterEach,
  around,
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
  test,
  xcontext,
  xdescribe,
  xit,
  xspecify,
} from './dsl/index.js';
export type { Lazy, Options, SharedContext } from './dsl/index.js';
export {
  a,
  an,
  CustomShould,
  DefinitionError,
  defMatcher,
  defMatchers,
  fuzz,
  oneOf,
  range,
  should,
  UsageError,
} from './should/index.js';
export type {
  Chain,
  Expected,
  Matcher,
  MatcherOptions,
  Matchers,
  MatchersOf,
  MatcherValue,
} from './should/index.js';

// This entry is also what `--test-reporter=specdox` imports, in the runner's own process.
if (process.env.NODE_TEST_CONTEXT === undefined && wasNodeGiven(/--test\b|-config-file\b/))
  announce();

// Loaded on first use, so that a spec which imports this entry loads no reporter.
const loadFormat = () => import('./report/index.js').then(({ loadMainFormat }) => loadMainFormat());

async function* generate(events: AsyncIterable<unknown>): AsyncGenerator<string, void> {
  yield* (await loadFormat()).reporter(events);
}

function stream(): Transform {
  return new (process.getBuiltinModule('node:stream').Transform)({
    objectMode: true,
    construct(done) {
      loadFormat()
        .then(({ reportThrough }) => {
          reportThrough(this);
        })
        .then(() => {
          done();
        }, done);
    },
  });
}

/** The SpecDox reporter, for `node --test --test-reporter=specdox`. */
export default function specdox(events: AsyncIterable<unknown>): AsyncGenerator<string, void> {
  // A program that composes this with run() calls it before the first file starts.
  if (process.env.NODE_TEST_CONTEXT === undefined) announce();
  // The runner calls a plain function with `new`, and then takes a stream. A generator would cost
  // it several promises an event, and inside node:test every promise is tracked.
  return (new.target as unknown) ? (stream() as never) : generate(events);
}
