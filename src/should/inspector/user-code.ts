const OWN_FOLDER = new URL('.', import.meta.url).href;

/** The URL of a script that a stack or the inspector names by its path or URL. */
export function urlOf(script: string): string {
  if (!process.getBuiltinModule('node:path').isAbsolute(script)) return script;
  return process.getBuiltinModule('node:url').pathToFileURL(script).href;
}

/** Whether a script is neither Node's nor one of this package's chunks. */
export function isUserCode(script = ''): boolean {
  return script !== '' && !script.startsWith('node:') && !urlOf(script).startsWith(OWN_FOLDER);
}
