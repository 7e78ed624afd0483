// Asks the TypeScript language service what an editor would show, given the built declarations.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { a } from 'specdox';
import ts from 'typescript';

const file = fileURLToPath(new URL('being-edited.ts', import.meta.url)).replaceAll('\\', '/');
const prelude = `import { a, should } from 'specdox';
declare const anything: unknown;
declare const user: { name: string; isAdmin(): boolean; hasRole(role: string): boolean };
`;
let text = '';

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getCompilationSettings: () => ({
    strict: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => (name === file ? text : ''),
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
});

/** What is shown on hovering over the last word before the call of each line. */
function hovers(lines) {
  text = prelude + lines.join(';\n');
  return lines.map((line) => {
    const position = text.indexOf(line) + line.lastIndexOf('(') - 1;
    return ts.displayPartsToString(service.getQuickInfoAtPosition(file, position)?.documentation);
  });
}

function completions(code) {
  text = prelude + code;
  return service.getCompletionsAtPosition(file, text.length, {}).entries.map(({ name }) => name);
}

function errors(code) {
  text = prelude + code;
  return service
    .getSemanticDiagnostics(file)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

const matchers = [];
for (const name in a) matchers.push(name);

describe('In an editor', () => {
  it('each matcher shows one line of meaning, in a chain and as a value', () => {
    const lines = ['should(anything)', 'should.soft(anything).not.be', 'a'].flatMap((start) =>
      matchers.map((name) => `${start}.${name}()`),
    );
    hovers(lines).forEach((meaning, index) =>
      assert.match(meaning, /^[A-Z].{20,120}\.$/, lines[index]),
    );
  });

  it('so do should, the words of the chain and the refinements of change', () => {
    const lines = [
      'should(1)',
      'should.soft(1)',
      'should.query(1)',
      'should.fail()',
      'should(1).be(1)',
      'should([]).have(1)',
      'should(1).pass()',
      'should(1).blaming()',
      'should(() => 1).eventually({})',
      ...['from', 'to', 'by', 'byAtLeast', 'byAtMost'].map(
        (name) => `a.change(() => 1).${name}(1)`,
      ),
    ];
    hovers(lines).forEach((meaning, index) =>
      assert.match(meaning, /^[A-Z].{10,120}\.$/, lines[index]),
    );
  });

  it('a subject is offered only the matchers that suit it', () => {
    const offered = (code) =>
      completions(code)
        .filter((name) => matchers.includes(name))
        .join(' ');
    assert.equal(
      offered('should(1).'),
      'above atLeast atMost below close defined equal falsy instanceOf kindOf matchInlineSnapshot matchSnapshot nil null oneOf property resemble respondTo satisfy truthy undefined within',
    );
    assert.equal(offered('should(Promise.resolve(1)).'), 'instanceOf kindOf reject resolve');
    assert.equal(
      offered('should(anything).'),
      matchers.toSorted((x, y) => x.localeCompare(y)).join(' '),
    );
  });

  it('a subject is offered its own predicates', () => {
    const own = (code) => completions(code).filter((name) => /admin|role/i.test(name));
    assert.deepEqual(own('should(user).be.'), ['admin', 'hasRole', 'isAdmin']);
    assert.deepEqual(own('should(user).have.'), ['hasRole', 'isAdmin', 'role']);
  });

  it('expected data is offered only the keys of the subject', () => {
    for (const word of ['equal', 'match', 'resemble'])
      assert.deepEqual(completions(`should({ id: 1, name: '' }).${word}({ `), ['id', 'name']);
  });

  it('comparing large objects does not make the compiler search all their parts', () => {
    for (const word of ['equal', 'resemble']) {
      assert.deepEqual(errors(`should(document.body).${word}(document.body)`), []);
      assert.ok(service.getProgram().getInstantiationCount() < 50_000);
    }
  });

  it('a compile error says what to write', () => {
    const [unawaited, afterWords, noLength] = errors(
      `should(Promise.resolve(1)).equal(1); should(Promise.resolve(1)).not.be.above(1); should(1).have.length(3)`,
    );
    for (const error of [unawaited, afterWords]) assert.match(error, /write should\(await …\)/);
    assert.match(noLength, /a subject with a length or a size\. Check any other with \.equal/);
  });

  it('a compile error is one short line', () => {
    assert.deepEqual(
      errors(
        `should([1]).above(0); should([1]).eqaul([1]); should(1).equal('1'); should('1').be.above(0)`,
      ),
      [
        `Property 'above' does not exist on type 'Chain<number[], "should">'.`,
        `Property 'eqaul' does not exist on type 'Chain<number[], "should">'. Did you mean 'equal'?`,
        `Argument of type 'string' is not assignable to parameter of type 'Expected<number>'.`,
        `Argument of type 'number' is not assignable to parameter of type 'string'.`,
      ],
    );
  });
});
