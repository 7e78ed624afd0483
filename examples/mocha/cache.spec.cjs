// A mocha suite. Under `specdox -r specdox/mocha` it would not need the next line.
require('specdox/mocha');
/* global describe, context, it, beforeEach */

const assert = require('node:assert/strict');
const { Cache } = require('./cache.cjs');

describe('A cache', function () {
  this.timeout('10s');

  beforeEach('makes one that counts its lookups', function () {
    this.lookups = 0;
    this.cache = new Cache((key, callback) => {
      this.lookups++;
      setTimeout(callback, 5, null, key.toUpperCase());
    });
  });

  it('answers as its lookup does', function (done) {
    this.cache.get('a', (error, answer) => {
      assert.equal(answer, 'A');
      done(error);
    });
  });

  it('forgets old answers');

  context('that has been asked before', function () {
    beforeEach(function (done) {
      this.cache.get('a', done);
    });

    it('does not look up again', function (done) {
      this.cache.get('a', (error) => {
        assert.equal(this.lookups, 1);
        done(error);
      });
    });
  });
});
