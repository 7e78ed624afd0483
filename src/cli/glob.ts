// A separate file, so that the bundler puts these libraries in a chunk that loads only when needed.
export { globSync } from 'tinyglobby';
export { default as picomatch } from 'picomatch';
