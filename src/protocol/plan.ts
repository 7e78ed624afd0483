/** What the command asks of the processes that run specs. It travels as JSON in `SPECDOX_PLAN`. */
export interface Plan {
  /** Regular expressions, as source and flags. */
  names: [string, string][];
  contexts: [string, string][];
  /** The lines that were asked for, by spec file. */
  lines: Record<string, number[]>;
  /** With any filter, the file whose existence tells the command that a chosen test has begun. */
  chosenMarker?: string;
  timeout?: number;
  /** Whether the process has been started with tsx. */
  hasTsx: boolean;
  /** Under `--bail`, the file whose existence tells every process that one has failed. */
  bailMarker?: string;
  /** Under `--watch`, the file to which each process appends a `Loaded` as it ends. */
  loadLog?: string;
  /** The modules to import before the specs. */
  requires: string[];
  /** For a host in a process of its own: a JSON file that lists the spec files of each host. */
  shareList?: string;
}

export interface Loaded {
  entries: string[];
  files: string[];
  failed: boolean;
}
