import { path, util } from '../base/index.js';
import { flagsInNodeOptions } from './config/node-flags.js';
import { messageOf, Misuse } from './exit.js';
import type { Options } from './options.js';
import { readText } from './read-text.js';

/** As with Node's flag, a later file wins over an earlier one, and the real environment over both. */
function load({ envFiles, folder }: Options, env: NodeJS.ProcessEnv): void {
  const variables = envFiles.map((file) => {
    try {
      return util.parseEnv(readText(path.relative('.', path.resolve(folder, file))));
    } catch (error) {
      throw new Misuse(`--env-file: ${messageOf(error)}`);
    }
  });
  for (const [name, value] of variables.toReversed().flatMap((each) => Object.entries(each))) {
    // Older versions of Node make a line of blanks part of the next name, so trim the name.
    if (process.env[name.trim()] === undefined) env[name.trim()] ??= value as string;
  }
}

/** The root's files go into this process, whose environment the global setup and the specs inherit. */
export function loadEnvFiles(options: Options): void {
  for (const project of options.projects ?? []) load(project, project.env);
  load(options, process.env);
  // The options are already parsed, so a test flag in an env file's NODE_OPTIONS could not be obeyed.
  for (const { name } of flagsInNodeOptions()) {
    throw new Misuse(`--${name} cannot come from an env file. Give it on the command line.`);
  }
}
