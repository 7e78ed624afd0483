/** How a project's files are resolved and compiled. */
export interface Loading {
  loader: 'auto' | 'tsx' | 'node';
  /** The first that matches a specifier is used. */
  alias: Alias[];
  /** Code for a global name, which may have dots. */
  define: Record<string, string>;
  /** Another runner's settings, which win over tsconfig's. */
  jsx?: {
    runtime?: 'classic' | 'automatic';
    importSource?: string;
    pragma?: string;
    pragmaFrag?: string;
  };
}

export interface Alias {
  /** A prefix of a specifier, or a regular expression as its source and flags. */
  find: string | [source: string, flags: string];
  replacement: string;
}
