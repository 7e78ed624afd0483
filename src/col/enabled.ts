let chosen: boolean | undefined;

/** For a flag of the command, which must not change the environment of the specs. */
export function chooseColour(isWanted: boolean): void {
  chosen = isWanted;
}

/** Whether to colour what goes to `stream`: FORCE_COLOR decides, then NO_COLOR, then the stream. */
export function wantsColour(stream: { isTTY?: boolean }): boolean {
  if (chosen !== undefined) return chosen;
  const { FORCE_COLOR, NO_COLOR, NODE_DISABLE_COLORS, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return ['', '1', '2', '3', 'true'].includes(FORCE_COLOR);
  return !NO_COLOR && !NODE_DISABLE_COLORS && TERM !== 'dumb' && stream.isTTY === true;
}
