import type { Runner } from '../cli/index.js';
import { mocha } from './mocha/command/runner.js';

/** Where a project uses several, the first that claims its tests runs them. */
export const RUNNERS: Runner[] = [mocha];
