// The rest of the command, which cli.ts loads once it has started a worker.
import { main } from '../cli/command.js';
import { RUNNERS } from '../compat/index.js';

void main(RUNNERS);
