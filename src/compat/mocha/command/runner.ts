import type { Runner } from '../../../cli/index.js';
import { projectUsesMocha } from './project.js';

export const mocha: Runner = {
  name: 'mocha',
  isUsedIn: projectUsesMocha,
  translate: async (argv, isAskedFor) => (await import('./index.js')).translate(argv, isAskedFor),
};
