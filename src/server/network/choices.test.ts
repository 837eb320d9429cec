import { describe, expect, it } from 'vitest'
import { bound, modelState, published } from '../../../test/network/support/model.ts'
import { http, raw } from '../../../test/network/support/packages.ts'
import { Contents } from '../backup/stage/contents.ts'
import { entryOf } from '../services/state.ts'
import { copyOf } from '../services/updates/records.ts'
import type { State } from '../state/model.ts'
import { activeAddresses, refreshAddresses } from './addresses.ts'
import { adoptChoices, choicesOf, keepChoices } from './choices.ts'
import { addPrivateDomain, addPublicDomain } from './domains.ts'
import { claimPorts } from './earlier-ports.ts'
import { bindRange } from './ranges.ts'
import { setSwitch } from './switches.ts'

const WEB = { packageId: 'web', hostId: 'main' }
const RANGE = { id: 'main', internalStartPort: 9000, externalStartPort: 9000, numberOfPorts: 4 }

const hostOf = (state: State) => entryOf(state, 'web').hosts['main']!
const namesOf = (state: State) =>
  activeAddresses(hostOf(state).bindings[80]!).map(({ hostname }) => hostname)

function flip({ addresses }, hostname: string, on: boolean) {
  for (const address of addresses.available.filter((one) => one.hostname === hostname)) {
    setSwitch(addresses, address, on)
  }
}

function choose(state: State) {
  const binding = hostOf(state).bindings[80]!
  flip(binding, '192.168.1.10', false)
  flip(binding, '2001:db8::10', true)
  addPublicDomain(state, { ...WEB, fqdn: 'web.example.com', gateway: 'eth0' })
  addPrivateDomain(state, { ...WEB, fqdn: 'web.home.arpa', gateway: 'eth0' })
  const isolation = { lan: false, internet: true, allowed: ['other'] }
  Object.assign(entryOf(state, 'web'), { isolation, outboundGateway: 'wg:1' })
  refreshAddresses(state)
}

describe('an update that is undone', () => {
  it('keeps what the owner has chosen meanwhile', () => {
    const state = modelState()
    published(state, 'web', http(80))
    const before = copyOf(entryOf(state, 'web'))
    choose(state)
    const [chosen, names] = [copyOf(choicesOf(state, 'web')), namesOf(state)]
    expect(names).not.toContain('192.168.1.10')

    keepChoices(before, copyOf(entryOf(state, 'web')))
    state.public.packageData['web'] = before
    refreshAddresses(state)
    expect(choicesOf(state, 'web')).toEqual(chosen)
    expect(namesOf(state)).toEqual(names)
  })

  it('keeps a range off that the failed version had moved', () => {
    const state = modelState()
    bindRange(state, 'web', RANGE, new Map())
    const before = copyOf(entryOf(state, 'web'))
    bindRange(state, 'web', { ...RANGE, externalStartPort: 9100 }, new Map())
    refreshAddresses(state)
    flip(hostOf(state).bindingRanges[9000]!, '192.168.1.10', false)

    keepChoices(before, copyOf(entryOf(state, 'web')))
    const { disabled } = before.hosts['main']!.bindingRanges[9000]!.addresses
    expect(disabled).toContainEqual(['192.168.1.10', 9000])
  })
})

describe('a restore', () => {
  /** Through the stored format, onto a machine whose one interface has another name and address. */
  function restore(from: State, prepare = (_: State) => {}): State {
    const entry = entryOf(from, 'web')
    const service = { id: 'web', running: true, limits: { memory: null, cpus: null }, files: 0 }
    const { hosts, choices } = Contents.shape.service
      .unwrap()
      .omit({ repairs: true })
      .parse(copyOf({ ...service, hosts: entry.hosts, choices: choicesOf(from, 'web') }))

    const state = modelState()
    const { gateways } = state.public.serverInfo.network
    gateways['enp3s0'] = gateways['eth0']!
    gateways['enp3s0'].ipInfo.subnets = ['192.168.7.7/24', '2001:db8::10/64', '2001:db8::77/64']
    delete gateways['eth0']
    state.private.network.defaultGateway = 'enp3s0'
    prepare(state)
    claimPorts(state, 'web', hosts, [])
    adoptChoices(state, 'web', choices!)
    published(state, 'web', http(80))
    return state
  }

  function chosenState(): State {
    const state = modelState()
    published(state, 'web', http(80))
    choose(state)
    return state
  }

  it('opens what was open, and nothing that was off', () => {
    const from = chosenState()
    bindRange(from, 'web', RANGE, new Map())
    refreshAddresses(from)
    flip(hostOf(from).bindingRanges[9000]!, '192.168.1.10', false)

    const state = restore(from)
    bindRange(state, 'web', RANGE, new Map())
    refreshAddresses(state)
    expect(namesOf(state)).toEqual(expect.arrayContaining(['2001:db8::10', 'web.example.com']))
    expect(namesOf(state)).not.toContain('192.168.7.7')
    expect(namesOf(state)).not.toContain('2001:db8::77')
    expect(hostOf(state).privateDomains).toEqual({ 'web.home.arpa': ['enp3s0'] })
    const { disabled } = hostOf(state).bindingRanges[9000]!.addresses
    expect(disabled).toContainEqual(['192.168.7.7', 9000])
  })

  it('leaves a service cut off, and without a way out if its gateway is missing', () => {
    expect(entryOf(restore(chosenState()), 'web')).toMatchObject({
      isolation: { lan: false, internet: true, allowed: ['other'] },
      outboundGateway: 'wg:0',
    })
  })

  it('knows an imported gateway by its key, whatever id it has here', () => {
    const importAs = (state: State, id: string, letter: string) => {
      const privateKey = Buffer.alloc(32, letter).toString('base64')
      Object.assign(state.public.serverInfo.network.wireguard, { [id]: { type: 'outbound-only' } })
      Object.assign(state.private.network.wireguard, { [id]: { privateKey } })
    }
    const from = chosenState()
    importAs(from, 'wg:1', 'a')
    const wayOut = (...letters: string[]) => {
      const state = restore(from, (blank) =>
        letters.forEach((letter, index) => importAs(blank, `wg:${index + 1}`, letter)),
      )
      return entryOf(state, 'web').outboundGateway
    }
    expect([wayOut('a'), wayOut('b', 'a'), wayOut('b')]).toEqual(['wg:1', 'wg:2', 'wg:0'])
  })

  it('keeps a domain that two hosts of the service share', () => {
    const from = chosenState()
    bound(from, 'web', { ...raw(22, 7022), id: 'ssh' })
    addPublicDomain(from, { ...WEB, hostId: 'ssh', fqdn: 'web.example.com', gateway: 'eth0' })
    const hosts = Object.values(entryOf(restore(from), 'web').hosts)
    expect(hosts.map(({ publicDomains }) => Object.keys(publicDomains))).toEqual([
      ['web.example.com'],
      ['web.example.com'],
    ])
  })

  it('takes no domain from another service, and moves none from a tunnel to the LAN', () => {
    const from = chosenState()
    hostOf(from).publicDomains['far.example.com'] = { gateway: 'wg:1', acme: null }
    const state = restore(from, (blank) => {
      bound(blank, 'other', raw(22, 7022))
      addPublicDomain(blank, { packageId: 'other', hostId: 'main', fqdn: 'web.example.com' })
    })
    expect(hostOf(state).publicDomains).toEqual({})
  })
})
