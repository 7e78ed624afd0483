import type { Reporter } from './define.js';

/** specdox's own formats by name. Each is loaded when it is asked for. */
export const FORMATS = new Map<string, () => Promise<{ default: unknown }>>([
  ['specdox', () => import('./formats/specdox.js')],
  ['rdox', () => import('./formats/rdox.js')],
  ['markdown', () => import('./formats/markdown.js')],
  ['dots', () => import('./formats/dots.js')],
  ['failures', () => import('./formats/failures.js')],
  ['json', () => import('./formats/json.js')],
  ['yaml', () => import('./formats/yaml.js')],
  ['junit', () => import('./formats/junit.js')],
  ['html', () => import('./formats/html.js')],
  ['lcov', () => import('./formats/lcov.js')],
]);

export const loadMainFormat = (): Promise<typeof import('./main-format.js')> =>
  import('./main-format.js');

export const loadSupplement = (): Promise<{ default: Reporter }> =>
  import('./formats/supplement.js');
