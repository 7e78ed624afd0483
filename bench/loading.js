// Spec files that each mock a module.
import { contender, race, ROUNDS, table } from './runs.js';
import { programs } from './workspace.js';

const DIALECTS = {
  specdox: {
    header: `import { should, specify as it } from 'specdox';
import { fn, mockModule } from 'specdox/mock';
mockModule('../src/rates', () => ({ rateFor: fn(() => 2) }));`,
    equal: (actual, expected) => `should(${actual}).equal(${expected});`,
  },
  vitest: {
    header: `import { expect, it, vi } from 'vitest';
vi.mock('../src/rates', () => ({ rateFor: vi.fn(() => 2) }));`,
    equal: (actual, expected) => `expect(${actual}).toBe(${expected});`,
  },
};

function mockingSuite(dialect) {
  const { header, equal } = DIALECTS[dialect];
  const files = { 'src/rates.ts': 'export const rateFor = (currency: string): number => NaN;' };
  for (let index = 0; index < 40; index++) {
    files[`src/quote-${index}.ts`] = `import { rateFor } from './rates';
export const quote = (cents: number): number => cents * rateFor('CAD') + ${index};`;
    const specs = Array.from(
      { length: 10 },
      (_, cents) =>
        `it('quotes ${cents}', () => { ${equal(`quote(${cents})`, 2 * cents + index)} });`,
    );
    files[`test/quote-${index}.test.ts`] = `${header}
import { quote } from '../src/quote-${index}';
${specs.join('\n')}`;
  }
  return files;
}

export function moduleMocks() {
  const ours = mockingSuite('specdox');
  const contenders = [
    contender('vitest', mockingSuite('vitest'), [programs.vitest, 'run']),
    contender('`specdox`', ours, [programs.specdox]),
    contender('`specdox --isolate modules`', ours, [programs.specdox, '--isolate', 'modules']),
  ];
  return table('40 files that each mock a module', race(contenders, ROUNDS));
}
