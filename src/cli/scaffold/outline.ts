/** A context if it has `items`, else a spec. */
export interface Item {
  title: string;
  items?: Item[];
}

/** Refuses the outline, naming the line. */
export type Refuse = (line: number, reason: string) => never;

export const DEEPEST = 100;
export const TOO_DEEP = `contexts may nest at most ${DEEPEST} deep.`;
