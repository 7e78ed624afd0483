// Reads the spies of specdox/mock, vitest, jest, node:test and sinon in one form.
import { UsageError } from '../../base/index.js';
import { currentRecord } from '../record/check-record.js';
import type { ValueType } from '../table/definition.js';
import { nameOf } from './messages.js';

export interface SpyCall {
  args: unknown[];
  /** Undefined while the call is still running. */
  outcome?: 'returned' | 'threw' | undefined;
  value?: unknown;
}

interface JestSpy {
  _isMockFunction: true;
  getMockName(): string;
  mock: { calls: unknown[][]; results: { type: string; value: unknown }[] };
}
interface SinonSpy {
  isSinonProxy: true;
  args: unknown[][];
  returnValues: unknown[];
  exceptions: unknown[];
}
interface NodeSpy {
  mock: { calls: { arguments: unknown[]; result: unknown; error: unknown }[] };
}
export type AnySpy = { name: string } & (JestSpy | SinonSpy | NodeSpy);

/** The spies of specdox/mock that were made outside a spec. */
export const sharedSpies = new WeakSet<object>();

// eslint-disable-next-line specdox/private-parts -- it is jest's and vitest's mark, not Node's
const isJestSpy = (spy: object): spy is JestSpy => Reflect.get(spy, '_isMockFunction') === true;
const isSinonSpy = (spy: object): spy is SinonSpy => Reflect.get(spy, 'isSinonProxy') === true;
const isNodeSpy = (spy: { mock?: { callCount?: unknown } }): boolean =>
  typeof spy.mock?.callCount === 'function';

export const aSpy: ValueType<AnySpy> = {
  name: 'a spy of specdox/mock, node:test, sinon, vitest or jest',
  is: (value) =>
    typeof value === 'function' &&
    (isJestSpy(value) || isSinonSpy(value) || isNodeSpy(value as object)),
};

/** node:test and sinon record a throw only by its value, so `throw undefined` reads as a return. */
const ended = (args: unknown[], result: unknown, error: unknown): SpyCall =>
  error === undefined
    ? { args, outcome: 'returned', value: result }
    : { args, outcome: 'threw', value: error };

const OUTCOMES: Record<string, SpyCall['outcome']> = { return: 'returned', throw: 'threw' };

export function callsOf(spy: AnySpy): SpyCall[] {
  if (sharedSpies.has(spy) && currentRecord().isConcurrent) {
    throw new UsageError(
      `the calls of ${nameOfSpy(spy)} may come from any of the specs that run at the same time: make the spy inside this spec`,
    );
  }
  if (isSinonSpy(spy)) {
    const { returnValues, exceptions } = spy;
    return spy.args.map((args, at) =>
      at in returnValues ? ended(args, returnValues[at], exceptions[at]) : { args },
    );
  }
  if (!isJestSpy(spy))
    return spy.mock.calls.map((call) => ended(call.arguments, call.result, call.error));
  return spy.mock.calls.map((args, index) => {
    const { type = '', value } = spy.mock.results[index] ?? {};
    // Copy the arguments into an array of this realm, since a jest spy may come from another realm.
    return { args: [...args], outcome: OUTCOMES[type], value };
  });
}

/** What the libraries call a spy that was given no name. */
const NO_NAMES = ['original', 'Mock', 'mockConstructor', 'spy', 'vi.fn()', 'jest.fn()'];

export function nameOfSpy(spy: AnySpy): string {
  const names = [isJestSpy(spy) ? spy.getMockName() : '', nameOf(spy, '')];
  return names.find((name) => name !== '' && !NO_NAMES.includes(name)) ?? 'the mock';
}
