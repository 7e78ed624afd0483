// Measures one library's passing checks inside a running spec, and writes nanoseconds per check to
// descriptor 2. All its kinds of check share the process, as they would in a real suite.
import { writeSync } from 'node:fs';
import { do_not_optimize as consume, measure } from 'mitata';
import { after, specify } from 'specdox';

const tools = {
  async specdox() {
    const { should, defMatcher } = await import('specdox');
    defMatcher('inRange', (given, matcher, [low, high]) => low <= given && given <= high);
    return {
      primitive: (x, y) => should(x).equal(y),
      above: (x, y) => should(x).be.above(y),
      predicate: (user) => should(user).be.admin(),
      custom: (x, y) => should(x).be.inRange(y, 1e9),
      deep: (x, y) => should(x).equal(y),
    };
  },
  async 'node:assert'() {
    const { strictEqual, deepStrictEqual, ok } = await import('node:assert');
    return {
      primitive: (x, y) => strictEqual(x, y),
      above: (x, y) => ok(x > y),
      deep: (x, y) => deepStrictEqual(x, y),
    };
  },
  async chai() {
    const { expect, Assertion } = await import('chai');
    Assertion.addMethod('admin', function () {
      this.assert(this._obj.isAdmin(), 'expected an admin', 'expected no admin');
    });
    Assertion.addMethod('inRange', function (low, high) {
      this.assert(
        low <= this._obj && this._obj <= high,
        'expected in range',
        'expected out of range',
      );
    });
    return {
      primitive: (x, y) => expect(x).to.equal(y),
      above: (x, y) => expect(x).to.be.above(y),
      predicate: (user) => expect(user).to.be.admin(),
      custom: (x, y) => expect(x).to.be.inRange(y, 1e9),
      deep: (x, y) => expect(x).to.deep.equal(y),
    };
  },
  async 'should.js'() {
    const { default: should } = await import('should/as-function.js');
    return {
      primitive: (x, y) => should(x).equal(y),
      above: (x, y) => should(x).be.above(y),
      deep: (x, y) => should(x).eql(y),
    };
  },
  async earl() {
    const { expect } = await import('earl');
    return {
      primitive: (x, y) => expect(x).toEqual(y),
      above: (x, y) => expect(x).toBeGreaterThan(y),
      deep: (x, y) => expect(x).toEqual(y),
    };
  },
  async jest() {
    const { expect } = await import('expect');
    const message = () => 'no';
    expect.extend({
      toBeAdmin: (user) => ({ pass: user.isAdmin(), message }),
      toBeInRange: (given, low, high) => ({ pass: low <= given && given <= high, message }),
    });
    return {
      primitive: (x, y) => expect(x).toBe(y),
      above: (x, y) => expect(x).toBeGreaterThan(y),
      predicate: (user) => expect(user).toBeAdmin(),
      custom: (x, y) => expect(x).toBeInRange(y, 1e9),
      deep: (x, y) => expect(x).toStrictEqual(y),
    };
  },
};

class User {
  constructor(level) {
    this.level = level;
  }
  isAdmin() {
    return this.level > 0;
  }
}

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const primitive = (n) => [n, n + 0.5, `text ${n}`, n % 2 === 0][n % 4];
const record = (n) => ({
  id: n,
  name: `user ${n}`,
  active: n % 2 === 0,
  tags: ['a', `t${n}`],
  address: { city: `city ${n}`, zip: n },
});

/** For each kind of work: the check that does it, and pairs of inputs that were made apart. */
const works = {
  primitive: ['primitive', list(1024, (n) => [primitive(n), primitive(n)])],
  above: ['above', list(1024, (n) => [n * 1.5 + 1, n])],
  predicate: ['predicate', list(1024, (n) => [new User(n + 1)])],
  custom: ['custom', list(1024, (n) => [n * 1.5 + 1, n])],
  record: ['deep', list(256, (n) => [record(n), record(n)])],
  records: [
    'deep',
    list(2, (n) => [list(1000, (m) => record(n + m)), list(1000, (m) => record(n + m))]),
  ],
};

const checks = await tools[process.argv[2]]();
const times = {};

specify('measures', async () => {
  const batches = Object.entries(works)
    .filter(([, [kind]]) => kind in checks)
    .map(([name, [kind, inputs]]) => {
      const check = checks[kind];
      const batch = () => {
        for (const pair of inputs) consume(check(pair[0], pair[1]));
      };
      return { name, batch, size: inputs.length };
    });
  for (const { batch } of batches) for (let round = 0; round < 5; round++) batch();
  for (const { name, batch, size } of batches) times[name] = (await measure(batch)).p50 / size;
});

// specdox keeps the line of a spec's first 100 chains, so those need a new spec for each batch.
const earlyInputs = works.primitive[1].slice(0, 100);
const earlyTimes = [];
specify.each(list(301, String))('measures its first checks', () => {
  const start = performance.now();
  for (const pair of earlyInputs) consume(checks.primitive(pair[0], pair[1]));
  earlyTimes.push(((performance.now() - start) * 1e6) / earlyInputs.length);
});

after(() => {
  times.early = earlyTimes.sort((x, y) => x - y)[earlyTimes.length >> 1];
  writeSync(2, JSON.stringify(times));
});
