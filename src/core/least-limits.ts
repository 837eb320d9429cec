// The least that the owner may limit a package to. The server and the web interface both check it.

/** The agent with a package's code takes about half of this, before any daemon runs. */
export const MIN_MEMORY = 128 * 1024 * 1024

/** With less, loading a package's code could take longer than it is allowed to. */
export const MIN_CPUS = 0.1
