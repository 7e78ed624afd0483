// Makes `require('mocha')` and `import … from 'mocha'` give our `describe`, `it` and hooks. An
// installed mocha keeps its other exports, such as the classes that plugins use.
import { amendModule, serveModule } from '../../loader/index.js';
import { tdd } from './interfaces.js';
import * as bdd from './words.js';

/** The package's folder may have another name, if it is linked or installed under an alias. */
const MAIN_MODULE = /[\\/]lib[\\/]mocha\.c?js$/;

/** Under `--delay`, starts the run. */
function run(): void {
  (globalThis as { run?: () => void }).run?.();
}

export function servePackage(): void {
  const words = { ...bdd, ...tdd, run };
  serveModule('mocha', words, { ifMissing: true });
  amendModule(MAIN_MODULE, (exported) => {
    if (typeof exported === 'function' && 'Runner' in exported) Object.assign(exported, words);
  });
}
