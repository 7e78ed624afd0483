import assert from 'node:assert/strict';
import { describe, it, mock } from 'node:test';
import { setImmediate as pause } from 'node:timers/promises';
import sinon from 'sinon';
import { a, should } from 'specdox';
import { fails, failsLater, refused } from '../../support/outcomes.js';

const printing =
  (out, err = '') =>
  () => {
    process.stdout.write(out);
    process.stderr.write(err);
  };

describe('output', () => {
  const prints = (text, expected) => should.query(printing(text)).output(expected);

  it('takes a string for the whole text, with or without its colour and last newline', () => {
    const red = '\x1b[31mx\x1b[39m';
    for (const expected of ['x', 'x\n', red, `${red}\n`])
      assert.equal(prints(`${red}\n`, expected), true);
    assert.equal(prints('x\r\n', 'x'), true);
    assert.equal(prints('x\ny\n', 'x\ny'), true);
    for (const text of ['xy', ' x', 'x\n\n', '']) assert.equal(prints(text, 'x'), false);
    assert.equal(prints('x', 'x\n'), false);
  });

  it('takes an empty string for silence', () => {
    assert.equal(prints('', ''), true);
    assert.equal(prints('\n', ''), false);
  });

  it('takes a RegExp for a part, and gives a matcher the text without colour', () => {
    assert.equal(prints('ax\n', /x$/), true);
    assert.equal(prints('ax\n', /x\n/), true);
    assert.equal(prints('ax\n', /^x/), false);
    assert.equal(prints('\x1b[1mx\n', a.equal('x\n')), true);
    assert.equal(prints('x\n', a.not.equal('x\n')), false);
  });

  it('looks at stdout, or at each stream that is named', () => {
    const both = printing('out', 'err');
    should(both).output('out');
    should(both).output({ stderr: 'err' });
    should(both).output({ stdout: /o/, stderr: a.length(3) });
    fails(
      () => should(both).output({ stdout: 'out', stderr: '' }),
      "expected the function to print { stdout: 'out', stderr: '' }, but it printed 'out' to stdout and 'err' to stderr",
    );
    fails(
      () => should(printing('', 'x')).output(/x/),
      "expected the function to print /x/, but it printed 'x' to stderr",
    );
  });

  it('compares like with like in a failure', () => {
    assert.throws(() => should(printing('a\n')).output('b'), { actual: 'a', expected: 'b' });
    assert.throws(() => should(printing('a\n')).output('b\n'), { actual: 'a\n' });
  });

  it('reads bytes and encodings, and calls back', async () => {
    const bytes = Buffer.from('é');
    await should(async () => {
      assert.equal(process.stdout.write(bytes.subarray(0, 1)), true);
      process.stdout.write(bytes.subarray(1));
      assert.equal(await new Promise((done) => process.stdout.write('21', 'hex', done)), null);
      await new Promise((done) => process.stdout.write('?', done));
    }).output('é!?');
  });

  it('keeps apart what concurrent and nested functions print', async () => {
    const slowly = (text, turns) => async () => {
      for (let turn = 0; turn < turns; turn++) await pause().then(printing(text));
    };
    await Promise.all([should(slowly('a', 1)).output('a'), should(slowly('b', 3)).output('bbb')]);
    should(() => should(printing('inner')).output('inner')).output('');
  });

  it('lets through what others print meanwhile, and what the function prints too late', async (t) => {
    const write = t.mock.method(process.stderr, 'write', () => true);
    let late;
    const slow = should(() => pause().then(() => late)).output({ stderr: '' });
    process.stderr.write('other', 'utf8');
    should(() => void (late = pause().then(printing('', 'late')))).output({ stderr: '' });
    await slow;
    assert.deepEqual(
      write.mock.calls.map((call) => call.arguments),
      [['other', 'utf8'], ['late']],
    );
    assert.equal(process.stderr.write, write);
  });

  it('puts the streams back when the function throws or rejects', async () => {
    const before = [process.stdout.write, process.stderr.write];
    const boom = () => assert.fail(new RangeError());
    assert.throws(() => should(boom).not.output('x'), RangeError);
    await assert.rejects(should(async () => boom()).not.output('x'), RangeError);
    assert.deepEqual([process.stdout.write, process.stderr.write], before);
  });
});

describe('change', () => {
  /** A chain about a function that takes a value from `before` to `after`. */
  const going = (before, after) => {
    let value = before;
    return should(() => void (value = after)).change(() => value);
  };

  it('calls the function once, however many refinements follow', () => {
    let count = 0;
    should(() => count++)
      .change(() => count)
      .from(0)
      .to(a.above(0))
      .by(1);
    assert.equal(count, 1);
  });

  it('sees a change made in place, and none in an equal copy', () => {
    const cart = { items: [] };
    should(() => cart.items.push(1))
      .change(() => cart)
      .from({ items: [] })
      .to({ items: [1] });
    fails(() => going([1], [1]), 'expected the function to change the value, but it stayed [ 1 ]');
    fails(
      () => going([1], [2]).from([2]),
      /value from \[ 2 ], but it went from \[ 1 ] to \[ 2 ]\n/,
    );
    fails(() => going(1, 2).from(1).to(1), /value from 1 to 1, but it went from 1 to 2$/);
  });

  it('measures the value after less the value before', () => {
    going(5, 3).by(-2).byAtLeast(-2).byAtMost(-2).byAtLeast(-3).byAtMost(0);
    going(2n ** 70n, 2n ** 70n + 1n)
      .by(1n)
      .byAtLeast(0n);
    fails(
      () => going(1, 3).by(1),
      'expected the function to change the value by 1, but it went from 1 to 3',
    );
    fails(() => going(1, 3).by(3), /by 3, but/);
    fails(() => going(1, 3).byAtLeast(3), /value by at least 3, but/);
    fails(() => going(1n, 3n).byAtMost(1n), /value by at most 1n, but/);
  });

  it('forgives rounding, but not in whole numbers', () => {
    going(0.1, 0.1 + 0.2)
      .by(0.2)
      .byAtMost(0.2);
    going(1000.1, 0).by(-1000.1000000000001);
    going(1000, 1000.1).by(0.1);
    fails(() => going(0.1, 0.3000000001).by(0.2), /by 0.2, but/);
    fails(() => going(2 ** 52, 2 ** 52 + 2).by(1), /by 1, but/);
  });

  it('refuses to measure what is not a number', () => {
    refused(
      () => going('1', '2').by(1),
      "a change from '1' to '2' cannot be measured against 1: write .from(…).to(…)",
    );
    for (const [before, after, amount] of [
      [1n, 2n, 1],
      [1, 2n, 1n],
      [1n, 2, 1n],
      [1, NaN, 1],
      [undefined, 1, 1],
    ]) {
      refused(() => going(before, after).byAtLeast(amount), /cannot be measured/);
    }
    refused(() => going(1, 2).by('1'), "by needs a number as its argument, but got '1'");
    refused(() => going(1, 2).to(), /^to needs a value as an argument/);
    refused(() => going(1, 2).to(Promise.resolve(2)), /^to was given a promise/);
    refused(() => a.change(a.nil), /^change was given a matcher that was not called/);
  });

  it('waits for an async function or reader', async () => {
    let count = 0;
    const bump = () => pause().then(() => count++);
    await should(bump)
      .change(() => count)
      .by(1);
    await should(() => count++)
      .change(async () => count)
      .from(1)
      .to(2);
    await failsLater(
      should(bump)
        .change(() => count)
        .by(2),
      'expected bump to change the value by 2, but it went from 2 to 3',
    );
  });
});

describe('The matchers of calls', () => {
  for (const [library, make] of [
    ['node:test', () => mock.fn(function save() {})],
    ['sinon', () => sinon.spy(function save() {})],
  ]) {
    it(`read the calls of a mock from ${library}`, () => {
      const save = make();
      should(save).be.calledTimes(0);
      save(1, { id: 2 });
      save();
      should(save).be.called();
      should(save).be.calledTimes(2);
      should(save).not.be.calledTimes(1);
      should(save).be.calledWith(1, { id: a.above(1) });
      should(save).be.calledWith();
      should(save).not.be.calledWith(undefined);
      fails(
        () => should(save).be.calledWith(1),
        'expected save to be called with (1), but it was called 2 times: (1, { id: 2 }), ()',
      );
    });
  }

  it('show how the only call differs, or list the first five', () => {
    const save = mock.fn();
    save({ id: 1 });
    fails(() => should(save).be.calledWith({ id: 2 }), /\n *\[0]\.id: expected 2, got 1$/);
    for (const n of [2, 3, 4, 5]) save(n);
    fails(
      () => should(save).be.calledTimes(2),
      /called 2 times, but it was called 5 times: .*\(4\), \(5\)$/,
    );
    save(6);
    fails(() => should(save).not.be.called(), /\(4\), \(5\), and 1 more$/);
  });
});
