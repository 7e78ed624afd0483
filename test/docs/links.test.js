import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { it } from 'node:test';

const checkout = join(import.meta.dirname, '../..');
const prose = (file) => readFileSync(file, 'utf8').replace(/^(`{3,})[^]*?^\1$/gm, '');

const anchorsIn = (file) =>
  Array.from(prose(file).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('Each link in the manual leads to a file and a heading that exist', () => {
  const names = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
  const pages = ['README.md', 'CHANGELOG.md', ...names.map((name) => `docs/${name}`)];
  const broken = pages.flatMap((page) => {
    const file = join(checkout, page);
    const links = [...prose(file).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)];
    return links.flatMap(([link, path, anchor]) => {
      const target = path ? resolve(dirname(file), path) : file;
      const isSound = existsSync(target) && (!anchor || anchorsIn(target).includes(anchor));
      return isSound ? [] : `${page}: ${link}`;
    });
  });
  assert.deepEqual(broken, []);
});
