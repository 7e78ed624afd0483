// An ESM import of a builtin runs all its lazy getters, which would slow every start.
export const fs = process.getBuiltinModule('node:fs');
export const path = process.getBuiltinModule('node:path');
export const url = process.getBuiltinModule('node:url');
export const util = process.getBuiltinModule('node:util');
