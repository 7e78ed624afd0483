// Prints the tables of docs/performance.md. Name sections to run only those: node run.js suites
import { cpus } from 'node:os';
import { componentMemory, components } from './dom.js';
import { moduleMocks } from './loading.js';
import { asReporter, oneFile, releases, scaling, suites, typescript } from './runs.js';
import { types } from './types.js';
import { valueScaling } from './values.js';
import { wrongSpecs } from './wrong-specs.js';

const sections = {
  suites,
  typescript,
  components,
  componentMemory,
  moduleMocks,
  oneFile,
  asReporter,
  releases,
  scaling,
  valueScaling,
  wrongSpecs,
  types,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  if (!Object.hasOwn(sections, name))
    throw new Error(`choose from ${Object.keys(sections).join(', ')}`);
  const [head, ...rows] = sections[name]();
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n## ${name}\n\n${lines.join('\n')}`);
}
