// The command replays reports for a terminal, and may import only this folder.
export { wantsColour } from '../col/enabled.js';
