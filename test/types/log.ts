import { expectTypeOf } from 'expect-type';
import type { Log } from 'specdox/log';
import { DURATION, openLog, RESCUE, TIMESTAMP } from 'specdox/log';

declare const log: Log;

// openLog gives what its body gives.
expectTypeOf(openLog('log.xml', () => 1)).toEqualTypeOf<number>();
expectTypeOf(openLog('log.xml', { summary: true }, async () => 'a')).toEqualTypeOf<
  Promise<string>
>();
openLog(new URL('file:///log.xml'), (given) => expectTypeOf(given).toEqualTypeOf<Log>());
// @ts-expect-error There is no such option.
openLog('log.xml', { sumary: true }, () => 1);

// So does a section, wherever the body stands. One that may be rescued may give undefined.
const count = (): number => 1;
const countLater = async (): Promise<number> => 1;
expectTypeOf(log.section('s', 'text', { a: 1 })).toEqualTypeOf<undefined>();
expectTypeOf(log.section('s', count, 'text', TIMESTAMP, DURATION)).toEqualTypeOf<number>();
expectTypeOf(log.element('e', { a: 1 }, {}, countLater)).toEqualTypeOf<Promise<number>>();
expectTypeOf(log.section('s', RESCUE, count)).toEqualTypeOf<number | undefined>();
expectTypeOf(log.section('s', countLater, RESCUE)).toEqualTypeOf<Promise<number | undefined>>();

// Any value can be text.
declare const anything: unknown;
expectTypeOf(log.section('s', anything, JSON.parse('1'), count)).toEqualTypeOf<number>();

// A verdict has the matchers that suit its subject, and answers with a boolean.
expectTypeOf(log.verdict('total', 42).equal(42)).toEqualTypeOf<boolean>();
expectTypeOf(log.verdict(1, { isPaid: true }).not.be.paid()).toEqualTypeOf<boolean>();
expectTypeOf(log.verdict('later', countLater()).resolve(1)).toEqualTypeOf<Promise<boolean>>();
// @ts-expect-error A number never equals a string.
log.verdict('total', 42).equal('42');
// @ts-expect-error A verdict needs an id.
log.verdict(42);
