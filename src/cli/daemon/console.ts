/** A console that has gone away must not take the daemon along, least of all in mid-shutdown. */
export function outliveConsole(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.removeAllListeners('error').on('error', () => undefined)
  }
}

/**
 * The handlers stay, so that a repeated signal cannot cut a shutdown short: npm and sudo each pass
 * on a Ctrl-C that the terminal has delivered already.
 */
export function watchSignals(): { stop: Promise<void>; received: () => boolean } {
  const { promise, resolve } = Promise.withResolvers<undefined>()
  let received = false
  const stop = (): void => {
    received = true
    resolve(undefined)
  }
  process.on('SIGINT', stop).on('SIGTERM', stop)
  // Node undoes what nohup does to this signal, so tell by the output whether the terminal matters.
  process.on('SIGHUP', process.stdout.isTTY ? stop : () => undefined)
  return { stop: promise, received: () => received }
}
