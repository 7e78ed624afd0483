/** node:test's listeners for uncaught errors have no name on any Node, but this in their source. */
export const isNodeTestListener = (listener: unknown): boolean =>
  String(listener).includes('ERR_TEST_FAILURE');
