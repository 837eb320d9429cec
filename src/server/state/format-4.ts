interface Format3 {
  public: { serverInfo: { network: object }; packageData: Record<string, object> }
  private: {
    network: object
    services: { packages: Record<string, Record3> }
  }
}

interface Record3 {
  intent: { previous?: object | null } | null
  rollback: { entry: object } | null
}

/** Adds gateways, ACME, the name on the LAN and isolation, all unset. */
export function toFormat4(state: Format3): void {
  Object.assign(state.public.serverInfo.network, {
    gatewaySettings: {},
    wireguard: {},
    defaultOutbound: null,
    machineOutbound: false,
    acme: {},
    orders: {},
    mdns: { wanted: null, name: null },
  })
  Object.assign(state.private.network, { wireguard: {} })
  for (const entry of entriesOf(state)) {
    Object.assign(entry, { isolation: { lan: true, internet: true, allowed: [] } })
  }
}

/** With those to which a rollback, or an update that was cut short, will return. */
function entriesOf(state: Format3): object[] {
  const earlier = Object.values(state.private.services.packages).flatMap(({ intent, rollback }) => [
    intent?.previous ?? [],
    rollback?.entry ?? [],
  ])
  return [...Object.values(state.public.packageData), ...earlier.flat()]
}
