import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { should, UsageError } from 'specdox';
import { DURATION, openLog, RESCUE } from 'specdox/log';
import { all, logged, newPath, outline, read, textsOf, tick } from './support.js';

const raise = (value) => () => {
  throw value;
};

describe("A log's body", () => {
  it('gives its result at once, or as a promise if it is async', async () => {
    assert.equal(
      openLog(newPath(), (log) => log.section('s', () => 1)),
      1,
    );
    const promise = openLog(newPath(), (log) => log.element('e', async () => 2));
    assert.ok(promise instanceof Promise);
    assert.equal(await promise, 2);
  });

  it('is the only time in which the log can be written', async () => {
    const { result: log, root } = await logged((log) => log);
    const late = [
      () => log.section('s', assert.fail),
      () => log.element('e'),
      () => log.data('d', 1),
      () => log.pre('x'),
      () => log.cdata('x'),
      () => log.comment('x'),
      () => log.verdict('v', 1),
    ];
    for (const call of late) assert.throws(call, { name: 'UsageError', message: /xml is closed/ });
    assert.equal(outline(root), '');
  });

  it('fails if it leaves a section running, whose entries so far are kept', async () => {
    const { root, error } = await logged(async (log) => {
      log.section('outer', () => {
        log.section('slow', DURATION, async () => {
          log.comment('early');
          await tick();
          log.comment('late');
        });
      });
    });
    assert.ok(error instanceof UsageError);
    assert.match(error.stack, /write await log.section\('slow', …\)\n.*sections\.test\.js/);
    assert.equal(outline(root), 'outer(slow(early)) error');
    assert.match(all(root, 'section')[1].attributes.duration_seconds, /^\d/);
    await tick();
  });
});

describe('An exception in a log', () => {
  it('ends only the nearest RESCUE section, which logs its class, message and backtrace', async () => {
    class Declined extends Error {}
    const { root, result } = await logged(async (log) => [
      log.section('sync', RESCUE, () => {
        log.section('inner', raise(new Declined('no funds')));
        log.comment('unreached');
      }),
      await log.section('async', RESCUE, async () => {
        await tick();
        throw 'stop';
      }),
      log.section('fine', RESCUE, () => 3),
    ]);
    assert.deepEqual(result, [undefined, undefined, 3]);
    assert.equal(outline(root), 'sync(inner() error) async(error) fine()');
    assert.deepEqual(
      all(root, 'error').map(({ attributes }) => attributes),
      ['Declined', 'string'].map((name) => ({ outcome: 'rescued', class: name })),
    );
    assert.deepEqual(textsOf(root, 'message'), ['no funds', 'stop']);
    assert.notEqual(textsOf(root, 'frame').length, 0);
    for (const frame of textsOf(root, 'frame')) assert.match(frame, /test[/\\]extras[/\\]log/);
  });

  it('is otherwise logged once as uncaught, where and when it was thrown, and thrown on', async () => {
    for (const thrown of [new RangeError('far'), undefined]) {
      const ending = await logged(
        (log) => log.section('a', DURATION, async () => log.section('b', raise(thrown))),
        { summary: true },
      );
      assert.ok('error' in ending && ending.error === thrown);
      assert.equal(outline(ending.root), 'summary a(b(error))');
      assert.equal(ending.root.children[0].attributes.errors, '1');
      const [{ attributes }] = all(ending.root, 'error');
      assert.equal(attributes.outcome, 'uncaught');
      assert.equal(new Date(attributes.timestamp).toISOString(), attributes.timestamp);
    }
  });

  it('is not logged if the body catches it, and is placed by its last throw', async () => {
    const thrown = new Error('again');
    const { root } = await logged((log) => {
      assert.throws(() => log.section('caught', raise(thrown)));
      log.section('outer', () => {
        try {
          log.section('inner', () => (log.comment('first'), raise(thrown)()));
        } finally {
          log.section('cleanup', () => log.comment('last'));
        }
      });
    });
    assert.equal(outline(root), 'caught() outer(inner(first error) cleanup(last))');
  });

  it("loses Node's frames and the filtered ones when it is logged as data, at any depth", async () => {
    const noisy = () => Object.assign(new Error('met\n  at noon'), { code: 'E_X' });
    const text = 'kept\n    at run (node:internal/x:1:1)';
    const { root, xml } = await logged(
      (log) => {
        log.data('error', noisy());
        log.data('nested', [{ errors: [new Error('outer', { cause: noisy() }), 1] }]);
        log.verdict('checked', noisy()).be.kindOf(Error);
      },
      { backtraceFilter: /noisy/ },
    );
    assert.doesNotMatch(xml, /node:|dist[/\\]|noisy/);
    assert.match(
      root.children[0].text,
      /^Error: met\n {2}at noon\n +at .*sections\.test\.js[^]* \{\n +code: 'E_X'\n\}$/,
    );
    assert.deepEqual(textsOf((await logged((log) => log.data('text', text))).root, 'data'), [text]);
  });

  it('is not hidden by the sections that it leaves running', async () => {
    const thrown = new Error('first');
    const { error, root } = await logged((log) =>
      Promise.all([
        log.section('slow', () => tick().then(() => log.comment('late'))),
        log.section('quick', async () => raise(thrown)()),
      ]),
    );
    assert.equal(error, thrown);
    assert.equal(outline(root), 'slow() quick(error)');
  });

  it('keeps its whole message, its properties, its cause and its members', async () => {
    const long = 'line\n'.repeat(2000);
    const cause = new AggregateError([new TypeError('member')], 'cause');
    const thrown = Object.assign(new Error(long, { cause }), { code: 'E_X' });
    const { root } = await logged(raise(thrown));
    assert.deepEqual(textsOf(root, 'message'), [long, 'cause', 'member']);
    assert.deepEqual(textsOf(root, 'property'), ["'E_X'"]);
    assert.equal(all(root, 'member')[0].attributes.class, 'TypeError');
  });

  it('loses the frames that backtraceFilter matches', async () => {
    const noisy = (depth) => (depth === 0 ? JSON.parse('{') : noisy(depth - 1));
    const count = async (options) => {
      const frames = textsOf((await logged(() => noisy(3), options)).root, 'frame');
      return [frames.filter((frame) => frame.includes('noisy')).length, frames.length > 0];
    };
    assert.deepEqual(await count(), [4, true]);
    assert.deepEqual(await count({ backtraceFilter: /noisy/g }), [0, true]);
  });

  it('still fails the test after RESCUE if it is a failed check or a misuse', async () => {
    const mistakes = [
      ['AssertionError', () => should(1).equal(2)],
      ['AssertionError', () => assert.equal(1, 2)],
      ['UsageError', (log) => log.element('not a name')],
    ];
    for (const [name, mistake] of mistakes) {
      const { root, error } = await logged((log) => {
        log.section('s', RESCUE, () => mistake(log));
        log.comment('after');
      });
      assert.equal(error.name, name);
      assert.equal(outline(root), 's(error) after');
    }
  });

  it('fails the last verdict that errorVerdict adds, even if it was rescued', async () => {
    const options = { errorVerdict: true, summary: true };
    const clean = await logged((log) => log.comment('c'), options);
    assert.ifError(clean.error);
    assert.equal(outline(clean.root), 'summary c error_count');
    assert.equal(clean.root.children[2].attributes.outcome, 'passed');

    const { root, error } = await logged(
      async (log) => log.section('s', RESCUE, raise(new Error('x'))),
      options,
    );
    assert.equal(error.message, 'error_count: expected 1 to equal 0');
    assert.deepEqual(root.children[0].attributes, { verdicts: '1', failures: '1', errors: '1' });
  });
});

describe('Sections that run at once', () => {
  it('each keep their own children, in a file that is well formed after every entry', async () => {
    // A step is a pause and a comment, or a list of sections that run together, each a list of steps.
    const { steps } = fc.letrec((tie) => ({
      steps: fc.array(
        fc.oneof({ maxDepth: 3 }, fc.nat(3), fc.array(tie('steps'), { maxLength: 3 })),
        {
          maxLength: 3,
        },
      ),
    }));
    const expected = (plan, at) =>
      plan
        .flatMap((step, i) =>
          typeof step === 'number'
            ? `é${at}${i}`
            : step.map((inner, j) => `${at}${i}${j}(${expected(inner, `${at}${i}${j}`)})`),
        )
        .join(' ');
    const path = newPath();
    const keepsChildren = async (plan, summary, indent) => {
      const play = async (log, plan, at) => {
        for (const [i, step] of plan.entries()) {
          if (typeof step === 'number') {
            for (let pause = 0; pause < step; pause++) await null;
            log.comment(`é${at}${i}`);
            assert.ok(textsOf(read(path), '#comment').includes(`é${at}${i}`));
          } else {
            const start = (inner, j) =>
              log.section(`${at}${i}${j}`, DURATION, () => play(log, inner, `${at}${i}${j}`));
            await Promise.all(step.map(start));
          }
        }
      };
      await openLog(path, { summary, indent }, (log) => play(log, plan, ''));
      const root = read(path);
      if (summary) assert.equal(root.children.shift().tag, 'summary');
      assert.equal(outline(root), expected(plan, ''));
      for (const { attributes } of all(root, 'section')) assert.ok(attributes.duration_seconds);
    };
    const inputs = [steps, fc.boolean(), fc.constantFrom(2, -1)];
    await fc.assert(fc.asyncProperty(...inputs, keepsChildren), { seed: 7, numRuns: 200 });
  });

  it('give the same file as if they had run in turn', async () => {
    const job = (log, name) =>
      log.section(name, async () => {
        for (let step = 0; step < 15_000; step++) await log.element('step', step);
      });
    const together = await logged((log) => Promise.all([job(log, 'a'), job(log, 'b')]));
    const inTurn = await logged((log) => job(log, 'a').then(() => job(log, 'b')));
    assert.ok(together.xml === inTurn.xml);
  });

  it('may be started in one section and awaited outside it', async () => {
    const { root, error } = await logged(async (log) => {
      const [inner] = log.section('outer', () => [
        log.section('inner', () => tick().then(() => log.comment('late'))),
      ]);
      log.comment('between');
      await inner;
    });
    assert.ifError(error);
    assert.equal(outline(root), 'outer(inner(late)) between');
  });

  it('pass what a callback logs after their end to the section around them', async () => {
    const events = new EventEmitter();
    const { root } = await logged((log) =>
      log.section('outer', async () => {
        log.section('setup', () => void setImmediate(() => events.emit('tick')));
        events.on('tick', () => log.comment('heard'));
        await tick();
      }),
    );
    assert.equal(outline(root), 'outer(setup() heard)');
  });

  it('are kept apart for two logs', async () => {
    let inner;
    const outer = await logged((one) =>
      one.section('a', async () => {
        inner = await logged((two) =>
          two.section('b', async () => {
            await tick();
            one.verdict('same', 1).equal(1);
            two.verdict('same', 1).equal(1);
          }),
        );
      }),
    );
    assert.deepEqual([outline(outer.root), outline(inner.root)], ['a(same)', 'b(same)']);
  });
});
