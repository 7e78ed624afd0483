// Runs on every Node: the newest jsdom needs a new one.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Window } from 'happy-dom';
import { a, should } from 'specdox';
import { assertEqual, assertLines, assertUnequal, isEqual, isMatch, shown } from './support.js';

const jsdom = async (name) => {
  const { JSDOM } = await import(name);
  return () => new JSDOM('', { url: 'https://example.test/' }).window;
};

const libraries = {
  'jsdom 20': await jsdom('jsdom-20'),
  // jsdom 31 hides a node's state in a stamped #private field, and does not load on an old Node.
  'the newest jsdom that loads': await jsdom('jsdom-31').catch(() => jsdom('jsdom')),
  'happy-dom': () => new Window(),
};

for (const [library, open] of Object.entries(libraries)) {
  describe(`The DOM of ${library}`, () => {
    const [window, otherWindow] = [open(), open()];
    function el(html, { document } = window) {
      const parent = document.createElement('div');
      parent.innerHTML = html;
      return parent.firstChild;
    }
    const changed = (html, change) => {
      const element = el(html);
      change(element);
      return element;
    };
    const select = '<select><option>1</option><option>2</option></select>';

    const byContent = {
      text: (n) => el(`<p>${n}</p>`),
      'names of elements': (n) => el(`<h${n}></h${n}>`),
      attributes: (n) => el(`<p id="${n}"></p>`),
      'deep children': (n) => el(`<ul><li><b>${n}</b></li></ul>`),
      'white space': (n) => el(`<p>a${' '.repeat(n)}</p>`),
      'text that looks like markup': (n) => el(n === 1 ? '<p><br></p>' : '<p>&lt;br></p>'),
      forms: (n) => el(`<form><input name="a${n}"></form>`),
      'text nodes': (n) => el(`${n}`),
      comments: (n) => el(`<!--${n}-->`),
      'attribute nodes': (n) => el(`<p id="${n}"></p>`).attributes[0],
      templates: (n) => el(`<template>${n}</template>`),
      fragments: (n) => el(`<template>${n}</template>`).content,
      documents: (n) => new window.DOMParser().parseFromString(`<p>${n}`, 'text/html'),
      SVG: (n) => el(`<svg viewBox="0 0 1 ${n}"></svg>`),
      'shadow roots': (n) =>
        changed('<p></p>', (p) => (p.attachShadow({ mode: 'open' }).innerHTML = `${n}`)),
      'typed text': (n) => changed('<input>', (input) => (input.value = n)),
      'ticked boxes': (n) => changed('<input type="checkbox">', (box) => (box.checked = n === 1)),
      'chosen options': (n) => changed(select, (list) => (list.value = `${n}`)),
      'lists of nodes': (n) => el(`<p><b>${n}</b></p>`).querySelectorAll('b'),
      'lists of children': (n) => el(`<p><b>${n}</b></p>`).children,
      'lists of classes': (n) => el(`<p class="a${n}"></p>`).classList,
      'lists of attributes': (n) => el(`<p id="${n}"></p>`).attributes,
      styles: (n) => el(`<p style="width: ${n}px"></p>`).style,
      'data sets': (n) => el(`<p data-n="${n}"></p>`).dataset,
      headers: (n) => new window.Headers({ n }),
      URLs: (n) => new window.URL(`https://example.test/${n}`),
    };
    for (const [name, make] of Object.entries(byContent)) {
      it(`is compared by its ${name}`, () => {
        assertEqual(make(1), make(1));
        assertUnequal(make(1), make(2));
        const holder = { value: make(1) };
        should(() => {}).not.change(() => holder);
        should(() => (holder.value = make(2))).change(() => holder);
      });
    }

    it('tells apart objects that are not nodes', () => {
      assertUnequal(new window.Event('a'), new window.Event('b'));
      assertUnequal(new window.Blob(['a']), new window.Blob(['b']));
      assertUnequal(window, otherWindow);
      const range = (text) => {
        const made = window.document.createRange();
        made.selectNodeContents(el(`<p>${text}</p>`));
        return made;
      };
      assertUnequal(range('a'), range('b'));
    });

    it('minds neither the window, the parent, the order of attributes nor how text is split', () => {
      assertEqual(el('<p a="1" b="2">x</p>'), el('<p b="2" a="1">x</p>', otherWindow));
      assertEqual(el('<p><b>x</b></p>').firstChild, el('<b>x</b>'));
      assertEqual(
        changed('<p>a</p>', (p) => p.append('', 'b')),
        el('<p>ab</p>'),
      );
    });

    it('tells a text node from a fragment that holds it', () => {
      assertUnequal(el('a'), el('<template>a</template>').content);
    });

    it('finds nodes in lists and Sets, and matches their properties', () => {
      const items = () => Array.from({ length: 20 }, (_, n) => el(`<li>${n}</li>`));
      assertEqual(new Set(items()), new Set(items().reverse()));
      should(items()).include(el('<li>3</li>'));
      should(items()).not.include(el('<li>coffee</li>'));
      assert.equal(isMatch(el('<p id="a"></p>'), { id: 'a', tagName: a.match(/p/i) }), true);
      assert.equal(isEqual(el('<p></p>'), {}), false);
    });

    it('sees a change in place, and shows the markup before and after', () => {
      const p = el('<p>paid</p>');
      assert.throws(
        () => should(() => (p.textContent = 'overdue')).not.change(() => p),
        /<p>paid<\/p>.*<p>overdue<\/p>/,
      );
    });

    it('is printed as markup', () => {
      assert.equal(shown(el('<p class="a">1 &lt; 2<br></p>')), '<p class="a">1 &lt; 2<br></p>');
      assert.equal(shown(byContent['typed text'](1)), '<input .value="1">');
      assert.equal(shown(el(select)), select);
      assert.equal(shown(el('a')), "Text('a')");
      assert.equal(shown(el('<p><b></b></p>').childNodes), 'NodeList(1) [ <b></b> ]');
      assertLines([el('<p>a</p>')], [el('<b>a</b>')], '[0]: expected <b>a</b>, got <p>a</p>');
    });
  });
}

describe("A user's class with the name of a DOM interface", () => {
  it('is compared by its properties', () => {
    for (const name of ['Node', 'NodeList', 'Window', 'Storage']) {
      const Class = Object.defineProperty(class {}, 'name', { value: name });
      const make = (n) => Object.assign(new Class(), { n });
      assertEqual(make(1), make(1));
      assertUnequal(make(1), make(2));
    }
  });
});
