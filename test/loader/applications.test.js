import assert from 'node:assert/strict';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkout, project } from '../support/project.js';
import { assertPasses, assertProblem, commonJsSpec, outcomeOf, spec, tsconfig } from './support.js';

/** The same spec on Node's own modules, as CommonJS, and in the registry of a file that mocks. */
const eachWay = (body, ending = 'ts') => ({
  [`module.spec.${ending}`]: spec(body),
  [`registry.spec.${ending}`]: spec(`import { resetModules } from 'specdox/mock';${body}`),
  ...(ending === 'ts' && { 'commonjs.spec.cts': spec(body) }),
});

describe('An application loads as it is', { concurrency: 2 }, () => {
  it('with its style sheets, images, texts, aliases, defines and import.meta.env', () =>
    assertPasses(
      project({
        'specdox.config.ts': `import { shared } from './settings'; enum Unused { A }
          export default { ...shared, define: { __DEV__: 'true', 'app.name': '"shop"', 'import.meta.env.LIMIT': '3', 'import.meta.hot': '7' } };`,
        'settings.ts':
          "export const shared = { alias: { '@': './src', '@/deep': './src/inner', system: 'node:os' } };",
        'src/a.css': 'not { even css',
        'src/b.module.scss': '.title { color: red }',
        'src/logo.svg': '<svg/>',
        'src/inner/flags.js':
          'export const flags = [__DEV__, app.name, import.meta.env?.MODE, import.meta.hot];',
        'public/icon.png': '',
        'node_modules/widget/package.json': '{ "type": "module", "main": "index.js" }',
        'node_modules/widget/index.js': "import './widget.css'; export { name } from './name';",
        'node_modules/widget/name.js': "export const name = 'widget';",
        'node_modules/widget/widget.css': '',
        ...eachWay(`
          import sheet from '@/a.css';
          import styles, { title } from './src/b.module.scss';
          import logo from '@/logo.svg';
          import text from '@/logo.svg?raw';
          import code from './settings.ts?raw';
          import icon from '/icon.png';
          import { flags } from '@/deep/flags';
          import { EOL } from 'system';
          import { name } from 'widget';
          specify('has assets', () => {
            assert.deepEqual([sheet, logo, text, icon, name, EOL], ['', '/src/logo.svg', '<svg/>', '/icon.png', 'widget', '\\n']);
            assert.match([styles.title, title, styles.other].join(), /^(_title_\\w+),\\1,_other_\\w+$/);
            assert.match(code, /^export const shared/);
          });
          specify('has an environment', () => {
            const { MODE, DEV, PROD, SSR, BASE_URL, GIVEN, LIMIT } = import.meta.env;
            assert.deepEqual([MODE, DEV, PROD, SSR, BASE_URL, GIVEN, LIMIT], ['test', true, false, true, '/', 'yes', 3]);
            assert.deepEqual(flags, [true, 'shop', 'test', 7]);
          });`),
      }),
      6,
      [],
      { env: { GIVEN: 'yes' } },
    ));

  it("with each file's own tsconfig, by extends and references, and its linked packages", () => {
    const uses = (body) =>
      spec(`import { one } from '@/one.ts'; const h = (tag: string) => tag;
      specify('is configured', () => { assert.equal(one, 1); ${body} });`);
    const app = project(
      {
        'tsconfig.json':
          '{ "files": [], /* a comment */ "references": [{ "path": "./tsconfig.app.json" }], }',
        'tsconfig.app.json': tsconfig(
          { jsx: 'react', jsxFactory: 'h', paths: { '@/*': ['./src/*'] } },
          { include: ['src'] },
        ),
        'src/one.ts': 'export const one: number = 1;',
        'src/a.spec.tsx': uses("assert.equal(<p />, 'p');"),
        'test/tsconfig.json': tsconfig(
          { jsx: 'react-jsx', target: 'es2020' },
          { extends: '../tsconfig.app.json', include: ['.'] },
        ),
        'test/b.spec.tsx': uses(`assert.equal((<p />).type, 'p');
          class A { unset?: number; copy = this.given; constructor(private given: number) {} }
          assert.deepEqual({ ...new A(1) }, { given: 1, copy: 1 });`),
        'other/c.spec.jsx': spec(
          "import { tag } from 'ui'; specify('has JSX', () => assert.deepEqual([(<></>).props, tag], [{}, 'own']));",
        ),
        'packages/ui/package.json': '{ "type": "module", "exports": "./src/index.ts" }',
        'packages/ui/tsconfig.json': tsconfig({ baseUrl: 'src' }),
        'packages/ui/src/index.ts': "export { tag } from 'tag';",
        'packages/ui/src/tag.tsx':
          "/** @jsx make */ const make = () => 'own'; export const tag = <b />;",
      },
      { packages: ['react'] },
    );
    symlinkSync(join(app.folder, 'packages/ui'), join(app.folder, 'node_modules/ui'), 'junction');
    return assertPasses(app, 3, ['--no-isolate']);
  });

  it('from a folder of any name, with queries, and with files that a spec writes', () => {
    const specs =
      eachWay(`import fs from 'node:fs'; import one from '@/one'; import { two } from '#own/two';
      specify('resolves', async () => {
        assert.deepEqual([one(), one.name, two], [1, 'default', 2]);
        assert.notEqual((await import('./one.js?again')).default, one);
        assert.match(import.meta.resolve('./missing.png'), /missing\\.png$/);
        await assert.rejects(import('./missing'), { code: 'ERR_MODULE_NOT_FOUND' });
        const written = new URL('written' + process.pid + '.ts', import.meta.url);
        fs.writeFileSync(written, 'export enum E { A }');
        assert.equal((await import(written.href.slice(0, -3))).E.A, 0);
      });`);
    const files = Object.entries({
      ...specs,
      'package.json': '{ "type": "module", "imports": { "#own/*": "./*.js" } }',
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./*'] } }),
      'one.ts': '#!/usr/bin/env node\r\nexport default (): number => 1;',
      'two.ts': '\ufeffexport const two: number = 2;',
    });
    return assertPasses(
      project(Object.fromEntries(files.map(([name, text]) => [`c# é%20/${name}`, text]))),
      3,
    );
  });

  it('with decorators and their metadata, and with namespaces', () =>
    assertPasses(
      project(
        {
          'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
          'parts.ts': 'export class Till {} export interface Hours {}',
          'barrel.ts': "export * from './parts';",
          'types.ts': "export type Owner = {}; throw new Error('only its type is used');",
          'ambient.d.ts': 'export interface Street {}',
          ...eachWay(`
            import 'reflect-metadata';
            import { Hours, Till } from './barrel';
            import { Owner } from './types';
            import { Street } from './ambient';
            const service: ClassDecorator = () => {};
            @service class Shop { constructor(a: Date, b: Till, c: Hours, d: Owner, e: Street, f: string) {} }
            specify('knows the types of parameters', () => {
              const names = Reflect.getMetadata('design:paramtypes', Shop).map(({ name }) => name);
              assert.deepEqual(names, ['Date', 'Till', 'Object', 'Object', 'Object', 'String']);
            });
            namespace Stock { export let count = 1; export const add = () => ++count; }
            namespace Stock { export const addTwo = () => add() && add(); }
            namespace Stock { export let { a: [b, c = 2], ...d } = { a: [1], e: 3 }; export const [f] = [4]; }
            namespace Stock { export const sum = b + f; }
            specify('has namespaces', () => {
              assert.deepEqual([Stock.b, Stock.c, Stock.d, Stock.sum], [1, 2, { e: 3 }, 5]);
              Stock.count = 5;
              assert.deepEqual([Stock.addTwo(), Stock.count], [7, 7]);
            });`),
        },
        { packages: ['reflect-metadata'] },
      ),
      6,
      ['--no-isolate'],
    ));

  it("with standard decorators by the project's tsx, or else says what to install", async () => {
    const files = {
      'a.spec.ts': spec(`const twice = (method) => () => 2 * method();
        class A { @twice one() { return 1; } }
        specify('fails', () => {
          assert.equal(new A().one(), 1);
        });`),
    };
    const run = await outcomeOf(project(files, { packages: ['tsx'] }));
    assertProblem(run, 'a.spec.ts', /expected 2 to equal 1/, 'a.spec.ts:4');
    assertProblem(
      await outcomeOf(project(files)),
      'a.spec.ts',
      /npm install --save-dev tsx/,
      'a.spec.ts:2',
    );
  });

  it('with a global setup, a preload and a mocha project in TypeScript', async () => {
    const typed = (body) => `import { Kind } from './kind'; ${body}`;
    const app = project({
      'package.json': '{}',
      'kind.ts': "export enum Kind { Own = 'own' }",
      'start.ts': typed('export const globalSetup = () => { process.env.STARTED = Kind.Own; };'),
      'preload.ts': typed('Object.assign(globalThis, { preloaded: Kind.Own });'),
      'a.spec.js': commonJsSpec(
        "specify('is prepared', () => assert.deepEqual([process.env.STARTED, preloaded], ['own', 'own']));",
      ),
      'mocha.ts': typed(
        "it('is prepared', () => { if (preloaded !== Kind.Own) throw new Error(); });",
      ),
    });
    await assertPasses(app, 1, ['--global-setup', 'start.ts', '-r', './preload.ts']);
    await assertPasses(app, 1, ['--mocha', '--require', './preload.ts', 'mocha.ts']);
  });

  it('and places, inline snapshots and coverage are those of the sources', async () => {
    const app = project({
      'src/price.ts': `enum Tax { Low = 1 }\n\nexport function price(net: number): number {\n  if (net < 0) {\n    throw new Error('negative');\n  }\n  return net + Tax.Low;\n}\n`,
      ...eachWay(`import { should } from 'specdox'; import { price } from './src/price'; enum E { A }

specify('is left out', () => assert.fail());
specify('is chosen', () => {
  should(price(1)).matchInlineSnapshot();
});`),
    });
    for (const name of Object.keys(eachWay(''))) {
      await assertPasses(app, 1, [`${name}:5`, '-u', '--coverage', '-f', 'lcov=lcov.info']);
      assert.match(app.read(name).split('\n')[4], /matchInlineSnapshot\(.2.\)/);
      const [, lines] = /SF:src.price\.ts\n([^]*?)end_of_record/.exec(app.read('lcov.info'));
      assert.deepEqual(lines.match(/^DA:[457],\d+/gm), ['DA:4,1', 'DA:5,0', 'DA:7,1'], name);
    }
  });

  it('and a missing native binary is named, while plain JavaScript still runs', async () => {
    const app = project(
      { 'a.spec.ts': '', 'b.spec.js': spec("specify('passes', () => {});") },
      { linked: false },
    );
    const modules = join(app.folder, 'node_modules');
    for (const part of ['dist', 'package.json'])
      cpSync(join(checkout, part), join(modules, 'specdox', part), { recursive: true });
    for (const name of ['oxc-parser', 'oxc-resolver', 'oxc-transform', 'acorn'])
      cpSync(join(checkout, 'node_modules', name), join(modules, name), { recursive: true });
    const specdox = (args) => app.node(['node_modules/specdox/dist/cli.js', ...args]);
    const { problems, specs } = await outcomeOf({ specdox });
    assert.deepEqual([Object.keys(problems), specs.length], [['a.spec.ts'], 1]);
    assert.match(problems['a.spec.ts'][0].message, /native binary of oxc-.*--loader tsx/);

    symlinkSync(join(checkout, 'node_modules/tsx'), join(modules, 'tsx'), 'junction');
    app.write(
      'specdox.config.ts',
      "enum Loader { Tsx = 'tsx' } export default { loader: Loader.Tsx };",
    );
    app.write('a.spec.ts', spec("enum E { A } specify('passes', () => {});"));
    await assertPasses({ specdox }, 2);
  });

  it('and a setting that cannot be obeyed is refused', async () => {
    const { specdox } = project({ 'a.spec.ts': '' });
    for (const [args, message] of [
      [['--loader', 'tsx'], /no tsx for a\.spec\.ts.*npm install --save-dev tsx/],
      [['--loader', 'node', '--alias', 'a=b'], /alias needs the loader of specdox/],
      [['--define', 'A=1 +'], /define takes a name and an expression/],
      [['--define', 'process.env={}'], /cannot replace process\.env as a whole/],
    ]) {
      const { code, stderr } = await specdox(args);
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
  });
});
