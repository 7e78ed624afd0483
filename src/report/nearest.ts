// The command suggests options and formats, and may import only this folder.
export { nearest } from '../should/boundary/index.js';
