import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as namespace from 'specdox/mock';
import { fakeClock, fn, spyOn, stubEnv, stubGlobal } from 'specdox/mock';
import { refused } from '../support/outcomes.js';
import { project } from '../support/project.js';

describe('fn', () => {
  it('gives its queued answers in order, and then its own', () => {
    const next = fn(() => 0)
      .mockReturnValueOnce(1)
      .mockImplementationOnce(() => 2);
    assert.deepEqual([next(), next(), next()], [1, 2, 0]);
    assert.equal(next.mockReturnValue(5).mockReset()(), 0);
  });

  it('can stand for a class', () => {
    const Point = fn(
      class {
        x = 1;
      },
    );
    assert.deepEqual([new Point().x, Point.mock.instances.length], [1, 1]);
  });
});

describe('spyOn', () => {
  class Box {
    #size = 1;
    get size() {
      return this.#size;
    }
    set size(size) {
      this.#size = size;
    }
    grow() {
      return ++this.#size;
    }
  }

  it('calls an inherited method, and leaves no trace', () => {
    const box = new Box();
    const grow = spyOn(box, 'grow');
    assert.deepEqual([box.grow(), grow.mock.calls, Object.keys(box)], [2, [[]], []]);
    grow[Symbol.dispose]();
    assert.deepEqual(Reflect.ownKeys(box), []);
  });

  it('takes a getter or a setter, and keeps the other', () => {
    const box = new Box();
    const [get, set] = [spyOn(box, 'size', 'get'), spyOn(box, 'size', 'set')];
    box.size = 5;
    assert.deepEqual([box.size, get.mock.results[0].value, set.mock.calls], [5, 5, [[5]]]);
  });

  it('takes a plain value as a getter, and a method that is writable only', () => {
    const settings = { port: 80 };
    const port = spyOn(settings, 'port', 'get').mockReturnValueOnce(0);
    assert.deepEqual([settings.port, settings.port], [0, 80]);
    port.mockRestore();
    assert.equal(Object.getOwnPropertyDescriptor(settings, 'port').value, 80);
    const sealed = Object.seal({ run: () => 1 });
    spyOn(sealed, 'run').mockReturnValue(2);
    assert.equal(sealed.run(), 2);
  });
});

describe('specdox/mock', () => {
  it('refuses bad input at the line that gave it', () => {
    for (const [call, message] of [
      [() => fn(3), /write fn\(\)\.mockReturnValue/],
      [() => spyOn(undefined, 'a'), /needs an object, but got undefined/],
      [() => spyOn({}, 'send'), /found no send in \{\}/],
      [() => spyOn({ port: 80 }, 'port'), /write spyOn\(…, 'port', 'get'\)/],
      [() => spyOn(Math, 'max', () => 1), /write spyOn\(…\)\.mockImplementation/],
      [() => spyOn(Object.freeze({ run() {} }), 'run'), /frozen/],
      [() => spyOn(new Proxy({ run() {} }, { defineProperty: () => true }), 'run'), /prototype/],
      [() => spyOn(namespace, 'fn'), /use mockModule/],
      [() => stubEnv('PORT', 80), /needs a string or undefined for PORT, but got 80/],
      [() => stubEnv({ PORT: '80' }), /needs the name of a variable/],
      [() => stubGlobal('NaN', 1), /cannot replace NaN/],
      [() => fakeClock(1000), /write fakeClock\(\{ now \}\)/],
      [() => fakeClock({ apis: [] }), /has no option apis/],
      [() => fakeClock({ now: '2020' }), /needs a valid Date or a number/],
      [() => fakeClock({ toFake: ['setTimeout', 'setTimout'] }), /setTimout/],
    ]) {
      refused(call, message);
      assert.throws(call, ({ stack }) => stack.split('\n')[1].includes('spies.test.js'));
    }
    assert.equal('clock' in setTimeout, false);
  });

  it('is not loaded by a file that does not import it', async () => {
    const folder = project({
      'a.spec.js': `import { Session } from 'node:inspector'; import { should, specify } from 'specdox';
        const loaded = () => {
          const [session, urls] = [new Session(), []];
          session.connect();
          session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
          session.post('Debugger.enable');
          session.disconnect();
          return urls.join().match(/vitest.spy|fake-timers|dist.mock\\.js/g) ?? [];
        };
        specify('loads', async () => {
          should(loaded()).be.empty();
          await import('specdox/mock');
          should(loaded()).have.members(['vitest/spy', 'dist/mock.js']);
        });`,
    });
    const { code, stdout } = await folder.specdox();
    assert.equal(code, 0, stdout);
  });
});
