import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { UsageError } from 'specdox';
import * as entry from 'specdox/log';
import { all, logged, newPath, outline, read, runProgram, textsOf } from './support.js';

const { openLog, DURATION, TIMESTAMP } = entry;

describe('The log entry', () => {
  it('exports openLog and three symbols, to require as well', () => {
    assert.deepEqual(Object.keys(entry), ['DURATION', 'RESCUE', 'TIMESTAMP', 'openLog']);
    assert.equal(createRequire(import.meta.url)('specdox/log').openLog, openLog);
  });

  it('does not load node:test, and leaves no listener or open file behind', async () => {
    const { stdout } = await runProgram(`
      const { openSync, closeSync } = await import('node:fs');
      const free = () => { const descriptor = openSync('main.js'); closeSync(descriptor); return descriptor; };
      const before = free();
      openLog('log.xml', { summary: true }, (log) => { for (let id = 0; id < 40000; id++) log.verdict(id, 1).equal(1); });
      const loaded = process.moduleLoadList.filter((name) => name.includes('test_runner'));
      const listeners = process.listenerCount('uncaughtExceptionMonitor');
      console.log(JSON.stringify([loaded, listeners, free() - before]));`);
    assert.deepEqual(JSON.parse(stdout), [[], 0, 0]);
  });
});

describe("A log's options", () => {
  const body = (log) => log.section('a', () => log.element('b', 'x\ny'));
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>';

  it('name the root, which carries the version of the format', async () => {
    assert.equal((await logged(body)).root.tag, 'log');
    const { root } = await logged(body, { rootName: 'story' });
    assert.deepEqual([root.tag, root.attributes], ['story', { version: '1' }]);
  });

  it('indent by 2, by another width or by none, or put all on one line', async () => {
    const lines = (width) => {
      const pad = ' '.repeat(width);
      return `${declaration}\n<log version="1">\n${pad}<section name="a">\n${pad}${pad}<b>x\ny</b>\n${pad}</section>\n</log>\n`;
    };
    assert.equal((await logged(body)).xml, lines(2));
    assert.equal((await logged(body, { indent: 4 })).xml, lines(4));
    assert.equal((await logged(body, { indent: 0 })).xml, lines(0));
    assert.equal(
      (await logged(body, { indent: -1 })).xml,
      `${declaration}<log version="1"><section name="a"><b>x&#10;y</b></section></log>\n`,
    );
  });

  it('are checked before the file is touched', () => {
    const path = newPath();
    openLog(path, (log) => log.comment('kept'));
    const refusals = [
      [{ sumary: true }, /no option 'sumary'. Did you mean summary\?/],
      [{ indent: -2 }, /indent must be a whole number from -1 to 16, but got -2/],
      [{ indent: 1.5 }, /indent must be/],
      [{ rootName: 'my log' }, /rootName must be a name that XML allows/],
      [{ summary: 'yes' }, /summary must be true or false/],
      [{ backtraceFilter: 'x' }, /backtraceFilter must be a RegExp/],
      ['summary', /options must be an object/],
    ];
    for (const [options, message] of refusals) {
      assert.throws(() => openLog(path, options, body), { name: 'UsageError', message });
    }
    assert.throws(() => openLog(path, {}), /write openLog\(path, options\?, \(log\) =>/);
    assert.throws(() => openLog('', body), /needs the path of a file/);
    assert.equal(outline(read(path)), 'kept');
  });
});

describe("A log's sections and elements", () => {
  it('take text, attributes, switches and a body in any order', async () => {
    const { root, result } = await logged((log) =>
      log.section('s', () => 7, { a: 1 }, 'Two', DURATION, 2, [3], TIMESTAMP, { b: null }),
    );
    const [{ attributes }] = root.children;
    const { timestamp, duration_seconds: duration, ...own } = attributes;
    assert.deepEqual(own, { name: 's', a: '1', b: 'null' });
    assert.equal(new Date(timestamp).toISOString(), timestamp);
    assert.match(duration, /^\d+\.\d+$/);
    assert.deepEqual(textsOf(root, 'text'), ['Two 2 [ 3 ]']);
    assert.equal(result, 7);
  });

  it('need no body', async () => {
    const { xml } = await logged(
      ({ section, element }) => {
        section('bare');
        section('said', 'hello', DURATION);
        element('step', 'go', { n: 1 });
      },
      { indent: -1 },
    );
    const expected =
      '<section name="bare"/><section name="said" duration_seconds="0.000000"><text>hello</text></section><step n="1">go</step></log>\n';
    assert.equal(xml.slice(-expected.length), expected);
  });

  it('keep the real time under fake timers', async (t) => {
    t.mock.timers.enable({ apis: ['Date'], now: 0 });
    const { root } = await logged((log) => log.section('s', TIMESTAMP));
    assert.doesNotMatch(root.children[0].attributes.timestamp, /^1970/);
  });

  it('take every name that XML allows', async () => {
    const names = ['_a', 'é-1.b', '名前', 'xml:lang', '__proto__', 'constructor', '𐀀'];
    const { root } = await logged((log) => {
      for (const name of names) log.element(name, { [name]: 'v' });
    });
    assert.deepEqual(
      root.children.map(({ tag, attributes }) => [tag, Object.entries(attributes)]),
      names.map((name) => [name, [[name, 'v']]]),
    );
  });

  it("refuse, at the user's line and before writing, what they cannot hold", async () => {
    const forbidden = ['', '1a', 'a b', 'a>', '-a', 'a\n', 'a:b:c', ':a', '\ud800', 'a="1" b'];
    const { root, error } = await logged((log) => {
      const refusals = [
        ...forbidden.map((name) => [() => log.element(name), /XML forbids .* an element/]),
        ...forbidden.map((name) => [() => log.section('s', { [name]: 1 }), /an attribute/]),
        [() => log.section('s', { name: 'other' }), /attribute name twice/],
        [() => log.element('e', { a: 1 }, { a: 2 }), /attribute a twice/],
        [() => log.section('s', { timestamp: 1 }, TIMESTAMP), /attribute timestamp twice/],
        [() => log.section('s', DURATION, { duration_seconds: 1 }), /duration_seconds twice/],
        [() => log.section('s', assert.fail, assert.fail), /two functions/],
        [() => log.section(assert.fail), /section's name must be a string/],
        [() => log.data({ a: 1 }), /write log.data\(name, value\): it got 1 argument$/],
        [() => log.comment('a', 'b'), /write log.comment\(text\)/],
        [() => log.cdata(undefined), /must be a string, but got undefined/],
        [() => log.pre('a', true), /pre takes \{ verbatim \}/],
        [() => log.verdict(true), /write log.verdict\(id, subject\)/],
      ];
      for (const [call, message] of refusals) {
        assert.throws(call, UsageError);
        assert.throws(call, { message, stack: /^.*\n.*entries\.test\.js/ });
      }
    });
    assert.ifError(error);
    assert.equal(outline(root), '');
  });
});

describe("A log's data", () => {
  const dataOf = async (value) => {
    const { root, error } = await logged((log) => log.data('d', value));
    assert.ifError(error);
    const [{ attributes, children, text }] = root.children;
    const members = children.map((child) =>
      child.tag === 'pair'
        ? child.children.map((part) => part.text).join('=')
        : `${child.attributes.index}:${child.text}`,
    );
    return [attributes.type, attributes.size, children.length > 0 ? members : text];
  };

  it('has pairs for a Map or an object', async () => {
    class Point {
      x = 1;
    }
    assert.deepEqual(await dataOf(new Map([[{ k: 1 }, 'v']])), ['Map', '1', ['{ k: 1 }=v']]);
    assert.deepEqual(await dataOf({ a: [1], [Symbol('s')]: 2n }), [
      'Object',
      '2',
      ['a=[ 1 ]', 'Symbol(s)=2n'],
    ]);
    assert.deepEqual(await dataOf(new Point()), ['Point', '1', ['x=1']]);
    assert.deepEqual(await dataOf(Object.create(null)), ['Object', '0', '']);
  });

  it('has a numbered list for an iterable', async () => {
    assert.deepEqual(await dataOf(['a', null]), ['Array', '2', ['0:a', '1:null']]);
    assert.deepEqual(await dataOf(new Set([5])), ['Set', '1', ['0:5']]);
    assert.deepEqual(await dataOf(Uint8Array.of(9)), ['Uint8Array', '1', ['0:9']]);
    const letters = (function* () {
      yield* 'xy';
    })();
    assert.deepEqual(await dataOf(letters), ['Generator', '2', ['0:x', '1:y']]);
  });

  it('has the inspected value for anything else', async () => {
    assert.deepEqual(await dataOf('abc'), ['string', '3', 'abc']);
    assert.deepEqual(await dataOf(-0), ['number', undefined, '-0']);
    assert.deepEqual(await dataOf(undefined), ['undefined', undefined, 'undefined']);
    assert.deepEqual(await dataOf(/a/g), ['RegExp', undefined, '/a/g']);
    assert.deepEqual(await dataOf(new Date(0)), ['Date', undefined, '1970-01-01T00:00:00.000Z']);
    assert.match((await dataOf(Object.assign(new Error('no'), { code: 1 })))[2], /^Error: no/);
    assert.doesNotMatch((await dataOf(Promise.resolve()))[2], /async_id/);
  });

  it('cuts no long list or string short', async () => {
    const [, , [text]] = await dataOf([[...Array(500).keys(), 'x'.repeat(20_000)]]);
    assert.match(text, /499,\s+'x{20000}'/);
  });

  it('runs no getter, and copes with cycles and with inspection that throws', async () => {
    const awkward = {
      get secret() {
        throw new Error('read');
      },
      hostile: { [Symbol.for('nodejs.util.inspect.custom')]: () => assert.fail() },
    };
    awkward.self = awkward;
    const [, size, [secret]] = await dataOf(awkward);
    assert.deepEqual([size, secret], ['3', 'secret=[Getter]']);
  });

  it('refuses an iterable that does not end', async () => {
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
    const { error, root } = await logged((log) => log.data('d', endless));
    assert.match(error.message, /at most 1000000 items/);
    assert.equal(outline(root), 'error');
  });
});

describe("A log's text", () => {
  it('stands on lines of its own in pre, unless verbatim', async () => {
    const { root } = await logged((log) => {
      log.pre(' a\n  b');
      log.pre('\na\n');
      log.pre(' a', { verbatim: true });
    });
    assert.deepEqual(textsOf(root, 'pre'), ['\n a\n  b\n', '\na\n', ' a']);
  });

  it('has an escape only for what XML cannot hold, or what would read as one', async () => {
    const { xml } = await logged((log) => {
      log.element('e', 'C:\\users\\n \0\ud800😀 \\u0041');
      log.comment('a--b-');
    });
    assert.ok(xml.includes(String.raw`<e>C:\users\n \u0000\ud800😀 \u005cu0041</e>`), xml);
    assert.ok(xml.includes(String.raw`<!-- a-\u002db- -->`), xml);
  });

  it('comes back from an XML parser as it went in, wherever it is put', () => {
    const traps = [
      ']]>',
      ']]',
      '--',
      '-',
      '-->',
      '<!--',
      '?>',
      '&amp;',
      '&#10;',
      '<',
      '>',
      '"',
      "'",
    ];
    const spaces = ['\r', '\r\n', '\n', '\t', ' ', '\x85', '\u2028'];
    const illegal = ['\0', '\x1b', '\x7f', '\ud83d', '\ude00', '\ufffe', '\uffff'];
    const escapes = ['\\', '\\u', '\\u0041', '\\u005c', 'u002d', '0041', '$&'];
    const unit = fc.oneof(
      { weight: 3, arbitrary: fc.constantFrom(...traps, ...spaces, ...illegal, ...escapes) },
      fc.nat(0xffff).map((code) => String.fromCharCode(code)),
    );
    const path = newPath();
    const comesBack = (text, indent, summary) => {
      const write = (log) =>
        log.section(text, { note: text }, text, entry.RESCUE, () => {
          log.element('own', { note: text }, text);
          log.data(text, text);
          log.data(text, new Map([[text, text]]));
          log.data(text, [text]);
          log.pre(text, { verbatim: true });
          log.cdata(text);
          log.comment(text);
          log.verdict(`id${text}`, text).equal(text);
          throw new Error(text);
        });
      openLog(pathToFileURL(path), { indent, summary }, write);
      const root = read(path);
      const places = 'text own key value item pre cdata #comment expected actual message'.split(
        ' ',
      );
      const [[section], [own], [data]] = ['section', 'own', 'data'].map((tag) => all(root, tag));
      const found = [
        ...places.flatMap((tag) => textsOf(root, tag)),
        ...[section.attributes.name, section.attributes.note, own.attributes.note],
        ...[data.text, data.attributes.name, all(root, 'verdict')[0].attributes.id.slice(2)],
      ];
      assert.deepEqual(found, Array(places.length + 6).fill(text));
    };
    const inputs = [fc.string({ unit }), fc.constantFrom(2, 0, -1), fc.boolean()];
    fc.assert(fc.property(...inputs, comesBack), { seed: 7, numRuns: 400 });
  });
});
