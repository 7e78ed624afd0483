import { blame } from './chain/blame.js';
import { startChain } from './chain/chain.js';
import { query, soft, throwing } from './chain/modes.js';
import { UsageError } from '../base/index.js';
import { callerFrames } from '../failure/index.js';
import { makeFailure } from './record/failures.js';
import { currentRecord } from './record/check-record.js';

function refuseSubjects(count: number): never {
  const advice =
    count === 0
      ? 'write should(value)'
      : 'write should(actual).equal(expected), and .blaming(text) for a message';
  const error = new UsageError(`should takes one subject, but got ${count}: ${advice}`);
  throw blame(error, currentRecord());
}

function starter(mode: typeof throwing): (...subjects: unknown[]) => unknown {
  return function start(...subjects) {
    if (subjects.length !== 1) refuseSubjects(subjects.length);
    return startChain(subjects[0], mode, start);
  };
}

function fail(text: unknown = 'failed'): never {
  const record = currentRecord();
  record.requirements++;
  const parts = { message: String(text), actual: undefined, expected: undefined, operator: 'fail' };
  throw blame(makeFailure(parts, callerFrames()), record);
}

export const untypedShould = Object.assign(starter(throwing), {
  soft: starter(soft),
  query: starter(query),
  fail,
});

export { valueChain as untypedValues } from './chain/chain.js';
