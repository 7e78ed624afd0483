/** For what the user should know apart from the report. */
export function tellUser(text: string): void {
  process.stderr.write(`specdox: ${text}\n`);
}
