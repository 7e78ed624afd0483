// Runs on every Node: the guards read the stacks of node:assert, and depend on when node:test ends a test.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSpecs } from '../../support/specs.js';
import { helpers, lax, right, wrong } from './cases.js';

const spec = (title, body, options = '{}') =>
  `specify(${JSON.stringify(title)}, ${options}, ${body.includes('await') ? 'async ' : ''}(t) => { ${body}; });`;

describe('A wrong spec', () => {
  const lines = wrong.map(
    ([body], index) => spec(body, body) + spec(`neighbour ${index}`, 'await sleep(2)'),
  );
  const source = [helpers, ...lines].join('\n');
  const running = runSpecs(source);

  wrong.forEach(([body, advice, { untraced } = {}], index) => {
    it(`fails, and says what to write: ${body}`, async () => {
      const { results } = await running;
      assert.equal(results[body].status, 'fail');
      const { message, stack } = results[body].error;
      assert.ok(message.includes(advice), message);
      if (!untraced)
        assert.match(stack.match(/^ +at .*/m)[0], new RegExp(`a\\.spec\\.js:${index + 2}:`));
      assert.equal(results[`neighbour ${index}`].status, 'pass');
    });
  });

  it('is reported once, and leaves no unhandled rejection', async () => {
    const { summary, code } = await running;
    const [, failures, errors] = /(\d+) failures, (\d+) errors$/.exec(summary);
    assert.equal(Number(failures) + Number(errors), wrong.length);
    assert.equal(code, 1);
  });

  it('fails under --test-force-exit too', async () => {
    const { code, report } = await runSpecs(source, { args: ['--test-force-exit'] });
    assert.equal(report.match(/^- .* \((FAILED|ERROR) - \d+\)$/gm).length, wrong.length);
    assert.equal(code, 1);
  });
});

describe('A right spec', () => {
  const laxSpecs = lax.map((body) => spec(`lax ${body}`, body, '{ strict: false }'));
  const laxContext = `context('lax', { strict: false }, () => { ${lax.map((body) => spec(`in lax ${body}`, body)).join('')} });`;
  const running = runSpecs(
    [helpers, ...right.map((body) => spec(body, body)), ...laxSpecs, laxContext].join('\n'),
  );

  for (const body of right) {
    it(`passes: ${body}`, async () => {
      const { status, error } = (await running).results[body];
      assert.equal(status, 'pass', error?.message);
    });
  }

  it('is free of the guards with { strict: false } on it or its context', async () => {
    const { results } = await running;
    for (const body of lax) {
      assert.equal(results[`lax ${body}`].status, 'pass');
      assert.equal(results[`in lax ${body}`].status, 'pass');
    }
  });

  it('leaves nothing behind that fails the run', async () => {
    const { code, report } = await running;
    assert.equal(code, 0, report);
  });
});
