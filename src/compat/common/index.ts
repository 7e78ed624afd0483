export { watchExpect } from './expect.js';
export { keepSnapshotsOf, noticeSnapshots, snapshotMode } from './snapshots.js';
