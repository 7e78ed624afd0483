/** What the command asks of every worker. */
export interface Plan {
  isolate: 'process' | 'modules' | 'none';
  /** With `--isolate modules`, the packages that are also reloaded for each file. */
  fresh: string[];
  /** Regular expressions, as source and flags. */
  names: [string, string][];
  contexts: [string, string][];
  /** Whether `names` look only at a spec's full title, as the filters of other runners do. */
  isFullTitle?: boolean;
  /** The lines that were asked for, by spec file. */
  lines: Record<string, number[]>;
  timeout?: number;
  retry?: number;
  shuffleSeed?: number;
  bail: boolean;
  forceExit: boolean;
  /** The modules to import before the specs. */
  requires: string[];
  loading: Loading;
  /** A spec must have all of these tags, and none of those that start with `!`. */
  tags: string[];
  list: boolean;
  repeat?: number;
  silent?: 'all' | 'passed';
  environment?: 'node' | 'jsdom' | 'happy-dom';
  environmentOptions?: Record<string, unknown>;
  /** The name of the files' project, in a run that has several. */
  project?: string;
  /** Present if the files are written for another runner. `settings` are that runner's own. */
  runner?: {
    name: string;
    settings: unknown;
    /** All the project's files in the whole run, for a runner whose files depend on each other. */
    files?: string[];
  };
}

/** What a worker reads from the command, as a line of JSON, each time that it is ready for files. */
export interface Task {
  plan: Plan;
  /** Empty when there is no more to do. */
  files: string[];
  /** Whether the worker has been started with tsx. */
  hasTsx: boolean;
}

export const isFiltering = ({ names, contexts, tags, lines }: Plan): boolean =>
  names.length + contexts.length + tags.length + Object.keys(lines).length > 0;

/** How a project's files are resolved and compiled. */
export interface Loading {
  loader: 'auto' | 'tsx' | 'node';
  /** The first that matches a specifier is used. */
  alias: Alias[];
  /** Maps a global name, which may have dots, to the code that replaces it. */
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
