import assert from 'node:assert/strict';
import { describe, it, mock } from 'node:test';
import { a, should } from 'specdox';
import { runSpec } from '../support/project.js';
import { Account, failureOf, range } from '../values/support.js';

const user = (id, role = 'user') => ({
  id,
  name: `User ${id}`,
  email: `user${id}@example.test`,
  createdAt: new Date(0),
  active: true,
  role,
});
const users = (role) => range(50, (id) => user(id, id === 41 ? role : undefined));
const assertSays = (check, ...lines) => assert.equal(failureOf(check).message, lines.join('\n'));
const ROLE = ".role: expected 'admin', got 'user'";

describe('An item that a long list lacks', () => {
  it('is compared with the nearest one', () => {
    assertSays(
      () => should(users()).include(user(41, 'admin')),
      'expected one of the 50 items to equal the given value',
      'The nearest is at index 41',
      `  ${ROLE}`,
    );
  });

  it('is compared by the rules of its matcher', () => {
    assertSays(
      () => should(new Set(users())).include(a.match({ id: 41, name: 'User 41', role: 'admin' })),
      "expected one of the 50 items to pass a.match({ id: 41, name: 'User 41', role: 'admin' })",
      'The nearest is at index 41',
      `  ${ROLE}`,
    );
  });

  it('is shown beside a similar string, but not beside one that has nothing of it', () => {
    const emails = users().map(({ email }) => email);
    assertSays(
      () => should(emails).include('user41@exmaple.test'),
      "expected one of the 50 items to equal 'user41@exmaple.test'",
      "The nearest is at index 41: 'user41@example.test'",
    );
    assert.doesNotMatch(failureOf(() => should(emails).include('root')).message, /nearest/);
  });

  it('is not compared with items of another sort', () => {
    const { message } = failureOf(() => should([null, 1, [], user(1)]).include(user(2, 'admin')));
    assert.match(message, /nearest is at index 3\n/);
  });

  it('is placed when it should not be there', () => {
    assert.match(failureOf(() => should(users()).not.include(user(41))).message, /at index 41$/);
  });
});

describe('Long arguments that a mock was not called with', () => {
  const save = mock.fn(function save() {});
  save(user(1), true);
  save(user(2), true);

  it('are compared with the nearest call', () => {
    assertSays(
      () => should(save).be.calledWith(user(2, 'admin'), true),
      'expected save to be called with the given arguments, but each of its 2 calls differs',
      'The nearest is call 2',
      `  [0]${ROLE}`,
    );
  });

  it('are compared with the call that was asked for', () => {
    assertSays(
      () => should(save).be.nthCalledWith(1, user(1, 'admin'), true),
      'expected save to be called with the given arguments in call 1, but that call differs',
      `  [0]${ROLE}`,
    );
  });

  it('are looked for in calls that the list would leave out', () => {
    const log = mock.fn(function log() {});
    for (const n of range(9)) log(n, 'saved');
    assert.match(failureOf(() => should(log).be.calledWith(7, 'saves')).message, /is call 8\n/);
  });
});

describe('A long text that a check searched', () => {
  const lines = range(9, (n) => (n === 5 ? 'Total: 41 EUR' : `Line ${n} of the invoice`));
  const text = lines.join('\n');
  const listing = (...marked) =>
    lines.map((line, n) => `${marked.includes(n) ? '>' : ' '} ${n + 1} | ${line}`);

  it('is shown in lines, with the nearest one marked', () => {
    assertSays(
      () => should(text).include('Total: 42'),
      "expected the text to include 'Total: 42'. The nearest is marked:",
      ...listing(5),
    );
    assert.match(failureOf(() => should(text).match('TOTAL')).message, /^> 6/m);
  });

  it('has no mark where nothing is near, and has one where something should not be', () => {
    assertSays(
      () => should(text).include('VAT rate'),
      "expected the text to include 'VAT rate', but it is:",
      ...listing(),
    );
    assertSays(
      () => should(text).not.match(/EUR\nLine/g),
      'expected the text not to match /EUR\\nLine/g, but it does here:',
      ...listing(5, 6),
    );
  });

  it('names a character that cannot be seen', () => {
    const { message } = failureOf(() => should(text).include('Total:\u00a041'));
    assert.match(message, /expected '\\u00a0', got ' '$/);
  });

  it('is cut to the lines and columns around the mark', () => {
    const long = `${'line\n'.repeat(100_000)}${'x'.repeat(999)}<title>Hello\x1b${'\nline'.repeat(99)}`;
    const { message } = failureOf(() => should(long).include('<title>Hallo'));
    assert.match(
      message,
      /\.\.\. 99990 more lines\n[^]*> 100001 \| \.\.\.x{30}<title>Hello\\u001b\n[^]*\.\.\. 90 more lines$/,
    );
  });

  it('stays on one line for a matcher inside expected data', () => {
    const { message } = failureOf(() => should({ text }).match({ text: a.include('VAT') }));
    assert.match(message, /\n {2}\.text: expected 'Line 0.* to include 'VAT'$/);
  });

  it('is shown by its end, if that is what was checked', () => {
    assertSays(
      () => should(text).endWith('the bill'),
      "expected the text to end with 'the bill', but it ends with ' invoice'",
    );
  });
});

describe('Two values that differ only in a late field', () => {
  const [got, wanted] = [user(1), user(1, 'admin')];
  const checks = {
    be: () => should(got).be(wanted),
    property: () => should({ got }).have.property('got', wanted),
    oneOf: () => should(got).be.oneOf([user(2), wanted]),
    members: () => should([got, user(2)]).have.members([wanted, user(2, 'admin')]),
    includeAll: () => should([user(2), got]).includeAll([wanted]),
    startWith: () => should([got, 1]).startWith(wanted),
    endWith: () => should([1, got]).endWith(wanted),
    raise: () =>
      should(() => {
        throw got;
      }).raise(wanted),
    'not.change': () => {
      const changing = user(1, 'admin');
      should(() => (changing.role = 'user')).not.change(() => changing);
    },
  };
  for (const [name, check] of Object.entries(checks)) {
    it(`are told apart by ${name}`, () => assert.ok(failureOf(check).message.endsWith(ROLE)));
  }

  it('are printed with that field first', () => {
    const [sentence] = failureOf(() => should(users()).be(users('admin'))).message.split('\n');
    assert.match(
      sentence,
      /^expected \[ <41 before>, { role: 'user', id: 41,.* to be \[ <41 before>, { role: 'admin', id: 41,/,
    );
  });

  it('are printed with that field first when it is private', () => {
    const account = (balance) => Object.assign(new Account(balance), got);
    const { message } = failureOf(() => should(account(1)).be(account(2)));
    assert.match(message, /^expected Account { #balance: 1, .* to be Account { #balance: 2, /);
  });

  it('are told apart when they are the messages of errors', () => {
    const start = 'x'.repeat(100);
    const check = () =>
      should(() => {
        throw new Error(`${start} is red`);
      }).raise(`${start} is tan`);
    assert.match(failureOf(check).message, /is tan', got .* is red' \(at index 104\)$/);
  });
});

describe('A deep difference', () => {
  const source = `import { a, should, specify } from 'specdox';
    const user = (id, city, more) => ({ id, a: 1, b: 2, c: 3, d: 4, address: { street: 'Main Street 1', city, ...more }, e: 5 });
    specify('deep', () => should({ users: [user(0, 'Oslo'), user(1, 'Oslo', { zip: 1 })] }).match({
      users: [user(0, 'Oslo'), user(a.kindOf(Number), 'Bergen', { floor: 2 })],
    }));
    specify('short', () => should({ a: 1, b: { c: 1, d: 2 } }).equal({ a: 1, b: { c: 1, d: 3 } }));`;
  const outline = [
    '- expected + actual at .users[1]',
    '  {',
    '    id: 1,',
    '    …',
    '    c: 3,',
    '    d: 4,',
    '    address: {',
    "      street: 'Main Street 1',",
    "-     city: 'Bergen',",
    "+     city: 'Oslo',",
    '      zip: 1,',
    '-     floor: 2,',
    '    },',
    '    e: 5,',
    '  }',
  ];

  for (const reporter of ['specdox', 'spec']) {
    it(`is shown among its neighbouring fields by the reporter ${reporter}`, async () => {
      const { stdout } = await runSpec(source, { reporter });
      const [, indent] = /^( *)- expected \+ actual/m.exec(stdout);
      assert.ok(stdout.includes(outline.map((line) => indent + line).join('\n')), stdout);
      assert.doesNotMatch(stdout, /^ *- +d: 3/m);
    });
  }
});
