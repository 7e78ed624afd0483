// Specs of React components, with jsdom and Testing Library.
import { contender, race, ROUNDS, table } from './runs.js';
import { programs } from './workspace.js';

const DIALECTS = {
  specdox: {
    header: "import { should, specify as it } from 'specdox';",
    equal: (actual, expected) => `should(${actual}).equal(${expected});`,
    configuration: { 'specdox.config.js': "export default { environment: 'jsdom' };" },
  },
  vitest: {
    header: "import { expect, it } from 'vitest';",
    equal: (actual, expected) => `expect(${actual}).toBe(${expected});`,
    configuration: {
      'vitest.config.js': "export default { test: { environment: 'jsdom', globals: true } };",
    },
  },
};

const component = (index) => `import { useState } from 'react';
export function Counter({ step }: { step: number }) {
  const [count, setCount] = useState(${index});
  return (
    <section>
      <p role="status">{count}</p>
      <button onClick={() => setCount(count + step)}>Add</button>
    </section>
  );
}`;

function specFile({ header, equal }, index) {
  const specs = [1, 2, 3, 4, 5].map(
    (step) => `it('adds ${step}', async () => {
  render(<Counter step={${step}} />);
  await userEvent.click(screen.getByRole('button', { name: 'Add' }));
  ${equal("screen.getByRole('status').textContent", `'${index + step}'`)}
});`,
  );
  return `${header}
import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Counter } from '../src/counter-${index}';
${specs.join('\n')}`;
}

export function componentSuite(dialect, count) {
  const files = Array.from({ length: count }, (_, index) => [
    [`src/counter-${index}.tsx`, component(index)],
    [`test/counter-${index}.test.tsx`, specFile(DIALECTS[dialect], index)],
  ]);
  return {
    'tsconfig.json': JSON.stringify({ compilerOptions: { jsx: 'react-jsx' } }),
    ...DIALECTS[dialect].configuration,
    ...Object.fromEntries(files.flat()),
  };
}

const MODULES = [programs.specdox, '--isolate', 'modules'];

export function components() {
  const [ours, theirs] = [componentSuite('specdox', 40), componentSuite('vitest', 40)];
  const contenders = [
    contender('vitest', theirs, [programs.vitest, 'run']),
    contender('`specdox --isolate modules`', ours, MODULES),
    contender('`specdox --vitest`', theirs, [programs.specdox, '--vitest']),
    contender('`specdox`', ours, [programs.specdox]),
  ];
  return table('40 files of React components', race(contenders, ROUNDS));
}

export function componentMemory() {
  const contenders = [40, 400].map((count) =>
    contender(`${count} files`, componentSuite('specdox', count), MODULES),
  );
  return table('React components, `--isolate modules`', race(contenders, 1));
}
