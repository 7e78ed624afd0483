import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { measure, notRunIn } from './support.js';

describe('A hint in a comment', () => {
  const FUNCTION = 'export function f() {\n  return 1; // no\n} // no\n';
  const EXEMPT = FUNCTION.replaceAll(' // no', '');
  // For each source: the totals of its functions and of its branches.
  const CASES = {
    'istanbul-next.js': [
      `/* istanbul ignore next: why */\n${EXEMPT}f.a = () => {\n  f(); // no\n}; // no\n`,
      1,
      0,
    ],
    'v8-next.js': [`/* v8 ignore next -- @preserve */\n${EXEMPT}`, 0, 0],
    'v8-count.js': [`/* v8 ignore next 2 */\n${FUNCTION.replace(' // no', '')}`, 0, 0],
    'c8-next.js': [`/* c8 ignore next */\n${FUNCTION}`, 0, 0],
    'node-next.js': [`/* node:coverage ignore next */\n${FUNCTION}`, 0, 0],
    'in-a-string.js': [`export const s = '/* istanbul ignore file */';\n${FUNCTION}`, 1, 0],
    'if.js': ['// istanbul ignore if\nif (!process) {\n  process.exit();\n}\n', 0, 1],
    'no-else.js': ['/* istanbul ignore else */\nif (process) {\n  void 0;\n}\n', 0, 1],
    'else-if.js': [
      `if (!process) {
        void 0; // no
      } /* v8 ignore else */ else if (process) {
        void 0;
      } else {
        void 0;
      }`,
      0,
      3,
    ],
    'operand.js': ['export default process ||\n  /* istanbul ignore next */ (() => 1);\n', 0, 1],
    'members.js': [
      `export class A {
        /* istanbul ignore next */
        one() {
          return this ? 1 : 2;
        }
        two() {} // no
      }
      switch (1) {
        // istanbul ignore next
        case 2:
          break;
        default:
      }`,
      1,
      1,
    ],
    'last-in-block.js': [`{\n  void 0;\n  /* istanbul ignore next */\n}\n${FUNCTION}`, 1, 0],
  };

  it('means what it means in its own tool, also in a file that nothing loads', async () => {
    const sources = Object.entries(CASES).map(([name, [source]]) => [`src/${name}`, source]);
    const imports = sources.map(([path]) => `import './${path}';`).join('');
    const files = {
      ...Object.fromEntries(sources),
      'src/flow.js': `// @flow\n/* istanbul ignore next */\n${EXEMPT.replace('f()', 'f(a: ?string): number')}`,
      'src/exact.js': 'export type A = {| a: 1 |};\n',
      'src/whole.js': `/* v8 ignore file */\n${FUNCTION}`,
      'src/unloaded.js': `/* c8 ignore start */\n${EXEMPT}/* c8 ignore stop */\nf();\n`,
      'main.js': `${imports} import './src/whole.js'; export const run = () => true;`,
    };
    const { coverage, notes } = await measure(files, {
      main: 'main.js',
      args: ['--coverage-include=src'],
    });
    const figures = coverage.map(({ path, hits, functions, branches }) => [
      path.slice('src/'.length),
      [
        hits.lines.flatMap((count, at) => (count === 0 ? at + 1 : [])),
        functions.total,
        branches.total,
      ],
    ]);
    const expected = Object.entries(CASES).map(([name, [source, ...totals]]) => [
      name,
      [notRunIn(source), ...totals],
    ]);
    assert.deepEqual(Object.fromEntries(figures), {
      ...Object.fromEntries(expected),
      'unloaded.js': [[6], 0, 0],
      'flow.js': [[1], 0, 0],
      'exact.js': [[1], 0, 0],
    });
    assert.match(notes.join(), /^Coverage could not read the syntax of src\/exact\.js\. /);
  });
});
