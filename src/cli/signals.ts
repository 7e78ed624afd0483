/** The exit code that a shell gives a process which each signal ended. */
const STOP_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The same for a program whose reader has gone. */
export const BROKEN_PIPE = 141;

export function onStopSignal(stop: (exitCode: number) => void): void {
  process.setMaxListeners(0);
  for (const [signal, exitCode] of Object.entries(STOP_SIGNALS)) {
    process.on(signal, () => {
      stop(exitCode);
    });
  }
}
