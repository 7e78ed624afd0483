interface CompilableModule {
  exports: unknown;
  _compile(source: string, file: string): void;
}

/** Imports a module as a file in `folder` would. Node has no public way to say that. */
export function importFromProject(specifier: string, folder = '.'): Promise<unknown> {
  const { Module } = process.getBuiltinModule('node:module');
  const file = process.getBuiltinModule('node:path').resolve(folder, '[specdox]');
  const importer = new Module(file) as unknown as CompilableModule;
  importer._compile('module.exports = (specifier) => import(specifier);', file);
  return (importer.exports as typeof importFromProject)(specifier);
}
