import type { ParserOptions } from '@babel/parser';

/** How Babel is to read a user's source. What it would only frown on is no concern of specdox's. */
export const parserOptionsFor = (path: string): ParserOptions => ({
  plugins: [
    'decorators',
    'decoratorAutoAccessors',
    'deprecatedImportAssert',
    ...(/\.[cm]?tsx?$/.test(path) ? (['typescript'] as const) : []),
    ...(/\.[cm]?ts$/.test(path) ? [] : (['jsx'] as const)),
  ],
  sourceType: 'unambiguous',
  errorRecovery: true,
  attachComment: false,
});
