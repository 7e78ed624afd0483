// A file of its own makes the library a chunk that loads only when a glob is given.
export { globSync } from 'tinyglobby';
export { default as picomatch } from 'picomatch';
