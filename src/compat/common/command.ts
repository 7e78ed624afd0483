// What the runners share in the command. A worker must not import it, or the command would load too.
import { readJson } from '../../base/index.js';

interface PackageJson {
  jest?: unknown;
  scripts?: { test?: string };
  dependencies?: object;
  devDependencies?: object;
}

/** The contents of a package.json, or nothing if the file is missing or broken. */
export function readPackageJson(file = ''): PackageJson {
  try {
    return Object(readJson(file)) as PackageJson;
  } catch {
    return {};
  }
}

/** A list of names that is written as a text, with white space between them. */
export const namesIn = (text: string): string[] => text.split(/\s+/);

export const camelCase = (flag: string): string =>
  flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** The report's notice of the options that are set and have no effect here, if there are any. */
export const noticesOfNotObeyed = (runner: string, options: string[]): string[] =>
  options.length > 0 ? [`Not obeyed under --${runner}: ${[...new Set(options)].join(', ')}.`] : [];
