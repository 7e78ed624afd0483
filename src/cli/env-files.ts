import { util } from '../base/index.js';
import { flagsInNodeOptions } from './config/node-flags.js';
import { messageOf, Misuse } from './misuse.js';
import { readText } from './read-text.js';

/**
 * Loads the files into this process, whose environment the global setup and the specs inherit. As
 * with Node's flag, a later file wins over an earlier one, and the real environment over both.
 */
export function loadEnvFiles(files: string[]): void {
  const variables = files.map((file) => {
    try {
      return util.parseEnv(readText(file));
    } catch (error) {
      throw new Misuse(`--env-file: ${messageOf(error)}`);
    }
  });
  for (const [name, value] of variables.toReversed().flatMap((each) => Object.entries(each))) {
    // Older Nodes take a line of blanks for the start of the next name.
    process.env[name.trim()] ??= value as string;
  }
  // The options are settled by now, so a test flag that arrives this way could not be obeyed.
  for (const { name } of flagsInNodeOptions()) {
    throw new Misuse(`--${name} cannot come from an env file. Give it on the command line.`);
  }
}
