// In the list of what a spec file has used, these stand for files that cannot be named.

/** It started a process or a thread. */
export const ANY_FILE = '*';

/** It used native code, which may read any file but loads no script. */
export const ANY_DATA = '*.data';
