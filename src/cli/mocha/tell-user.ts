/** For what the user should know before the run begins. */
export function tellUser(text: string): void {
  process.stderr.write(`specdox: ${text}\n`);
}
