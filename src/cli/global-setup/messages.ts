/** What the global setup's process tells the command. The command only ever says `TEAR_DOWN`. */
export type SetupMessage =
  | { specdox: 'loaded'; timeout?: number }
  | { specdox: 'ready'; env: NodeJS.ProcessEnv; used: string[] }
  | { specdox: 'failed'; text: string }
  | { specdox: 'done' };

export const TEAR_DOWN = 'specdox: tear down';
