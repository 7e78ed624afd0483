import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { a, should } from 'specdox';
import { failsLater, refusedLater } from '../../support/outcomes.js';
import { rows } from './rows.js';

const once = { timeout: 0 };

/** Each way to ask a matcher. `end` finishes a chain, or makes a value of `a`. */
const ways = {
  chain: (start, subject, end) => end(start(subject)),
  pass(start, subject, end) {
    // Made first: if it is refused, no chain is left unfinished.
    const value = end(a);
    return start(subject).pass(value);
  },
  eventually: (start, subject, end, row) =>
    end(start(row.takes === 'function' || row.isAsync ? subject : () => subject).eventually(once)),
};

const polarities = [
  { negated: false, turn: (chain) => chain },
  { negated: true, turn: (chain) => chain.not },
];

/** Calls `visit` with a function that makes the check, for each mode, way and polarity. */
async function inEveryMode(name, visit) {
  const row = rows[name];
  const ending = (args) => (chain) =>
    row.noun ? chain[name](...args)[row.noun]() : chain[name](...args);
  for (const start of [should, should.query]) {
    for (const [way, ask] of Object.entries(ways)) {
      for (const { negated, turn } of polarities) {
        const check = async (subject, args = row.args) =>
          ask(start, subject, (chain) => ending(args)(turn(chain)), row);
        await visit(check, { way, negated, isQuery: start === should.query });
      }
    }
  }
}

const startsWith = (text) => new RegExp(`^${text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}`);
const valueOf = (name, chain) => {
  const { args, noun } = rows[name];
  return noun ? chain[name](...args)[noun]() : chain[name](...args);
};

describe('The table of matchers', () => {
  it('has a row of tests for each matcher', () => {
    const names = ['be', 'have'];
    // Snapshots need files, and have tests of their own.
    for (const name in a) if (!name.endsWith('Snapshot')) names.push(name);
    assert.deepEqual(Object.keys(rows).sort(), names.sort());
  });
});

for (const [name, row] of Object.entries(rows)) {
  describe(`The matcher ${name}`, () => {
    it('passes, and fails with a sentence, in each mode and under not', () =>
      inEveryMode(name, async (check, { way, negated, isQuery }) => {
        const [right, wrong] = negated ? [row.no, row.yes] : [row.yes, row.no];
        const answer = await check(right());
        if (isQuery) {
          assert.equal(answer, true);
          assert.equal(await check(wrong()), false);
          return;
        }
        const sentence = row.says[Number(negated)];
        await assert.rejects(check(wrong()), (failure) => {
          const [first] = failure.message.split('\n');
          assert.equal(failure.name, 'AssertionError');
          assert.equal(failure.operator, `${negated ? 'not.' : ''}${name}`);
          assert.equal(
            way === 'eventually' ? first.replace(/ \(tried for 0 ms\)$/, '') : first,
            sentence,
          );
          return true;
        });
      }));

    it(row.isAsync ? 'cannot stand in expected data' : 'stands in expected data', async () => {
      const nested = async (subject, chain) =>
        should({ at: [subject] }).equal({ at: [valueOf(name, chain)] });
      if (row.isAsync) return refusedLater(nested(row.yes(), a), /is async, so it cannot stand/);
      await nested(row.yes(), a);
      await nested(row.no(), a.not);
      await failsLater(nested(row.no(), a), /\.at\[0\]: expected /);
      await failsLater(nested(row.yes(), a.not), /\.at\[0\]: expected .* not to /);
      for (const subject of row.unsuitable) {
        await failsLater(nested(subject, a), /\.at\[0\]: /);
        await failsLater(nested(subject, a.not), /\.at\[0\]: /);
        await refusedLater(
          async () => should([subject]).not.equal([valueOf(name, a)]),
          startsWith(name),
        );
      }
    });

    if (row.unsuitable.length > 0) {
      it('refuses a subject that does not suit it', () =>
        inEveryMode(name, async (check, { way }) => {
          for (const subject of row.unsuitable) {
            const isAboutAction = row.takes === 'function' || row.isAsync;
            let message = `${name} needs ${row.needs} as its subject, but got `;
            if (typeof subject !== 'function') {
              if (isAboutAction && way === 'eventually')
                message = 'eventually needs a promise or a function';
            } else if (!isAboutAction) {
              message = `${name} was asked about [Function: uncalled], not its result: write should(….uncalled())`;
            }
            await refusedLater(check(subject), startsWith(message));
          }
        }));
    }

    it(row.takes === 'promise' ? 'takes a promise' : 'refuses a promise', () =>
      inEveryMode(name, async (check, { way, isQuery }) => {
        if (way === 'eventually') return;
        const promise = Promise.resolve(2);
        if (row.takes !== 'promise')
          await refusedLater(check(promise), /(promise|async function).*: write .*await/);
        else if (isQuery) assert.equal(typeof (await check(promise)), 'boolean');
      }),
    );

    it('refuses arguments that are missing, extra or senseless', () =>
      inEveryMode(name, async (check) => {
        if (row.missing) {
          await refusedLater(
            check(row.yes(), row.missing),
            new RegExp(`^${name} needs \\w.* as an argument: write \\.${name}\\(<`),
          );
        }
        if (row.extra) {
          await refusedLater(
            check(row.yes(), row.extra),
            new RegExp(`^${name} takes .*, but got ${row.extra.length}: write `),
          );
        }
        for (const args of row.senseless) {
          await refusedLater(
            check(row.yes(), args),
            new RegExp(`^${name}( needs \\S.* as its argument| was given|\\()`),
          );
        }
      }));
  });
}
