// A file of its own makes the library a chunk that loads only for a YAML file.
export { parse } from 'yaml';
