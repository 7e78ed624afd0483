/** A context if it has `items`, else a spec. */
export interface OutlineItem {
  title: string;
  line: number;
  items?: OutlineItem[];
}

/** Text that is not a title. It becomes a comment in the spec file. */
interface Comment {
  text: string;
  line: number;
}

export interface Outline {
  items: OutlineItem[];
  comments: Comment[];
  /** The places where the outline was ambiguous. They are shown to the user. */
  warnings: Comment[];
}

export class OutlineError extends Error {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(reason);
  }
}

export const MAX_DEPTH = 100;
export const MAX_LINES = 100_000;
export const MAX_MEGABYTES = 10;

export const TOO_DEEP = `contexts may nest at most ${MAX_DEPTH} deep.`;
export const TOO_LONG = `an outline may have at most ${MAX_LINES} lines or titles. Split it into several files.`;
