const OFF = /^(0|false|no|off|)$/i;

/** Whether an environment variable that is a switch, such as `CI`, is on. */
export const isOn = (name: string): boolean => !OFF.test(process.env[name]?.trim() ?? '');

export const nodeMajor = Number.parseInt(process.versions.node);

/** Node's own arguments. NODE_OPTIONS is split at spaces, except between double quotes. */
export function nodeArguments(): string[] {
  const words = process.env.NODE_OPTIONS?.match(/(?:"(?:\\.|[^"\\])*"|[^\s"])+/g) ?? [];
  const unquoted = words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"/g, (_, inner: string) => inner.replace(/\\(.)/g, '$1')),
  );
  return [...unquoted, ...process.execArgv];
}

/** Whether `pattern` is found in Node's arguments, written as on a command line. */
export const wasNodeGiven = (pattern: RegExp): boolean => pattern.test(nodeArguments().join(' '));

/** Whether a flag makes node:test leave out tests and whole suites, without telling the code that defines them. */
export const nodeFilters = wasNodeGiven(
  /-test-(only|name-pattern|skip-pattern|tag-filter|rerun-failures)\b/,
);
