// Preloaded into a process that runs TypeScript. The worker threads and forks that a spec starts
// inherit the flag, so they can load TypeScript too.
import { startLoader } from '../loader/index.js';
import type { Loading } from '../protocol/index.js';

const given = new URL(import.meta.url).searchParams.get('settings') ?? '{}';
startLoader(JSON.parse(given) as Partial<Loading>);
