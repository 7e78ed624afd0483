import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { blocksOf, runBlocks } from '../support/doc-blocks.js';
import { checkout } from '../support/project.js';

const names = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...names.map((name) => `docs/${name}`)];

describe('The manual', { concurrency: 2 }, () => {
  for (const page of pages) {
    const blocks = blocksOf(readFileSync(join(checkout, page), 'utf8'));
    if (!blocks.some(({ language }) => ['js', 'ts', 'console'].includes(language))) continue;
    it(`has examples in ${page} that do what it says`, () => runBlocks(blocks));
  }
});
