interface TrustedTypes {
  defaultPolicy: unknown
  createPolicy(
    name: 'default',
    rules: { createScriptURL(url: string, type: string, sink: string): string | null },
  ): unknown
}

/**
 * The page's policy takes no plain address for a worker, and the bundler finds a worker only by
 * one. This accepts those of the page's own server, for workers alone. HTML and scripts stay refused.
 */
export function allowOwnWorkers(): void {
  const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes }
  if (!trustedTypes || trustedTypes.defaultPolicy) return
  trustedTypes.createPolicy('default', {
    createScriptURL: (url, _type, sink) =>
      sink === 'Worker constructor' && url.startsWith(`${location.origin}/`) ? url : null,
  })
}
