import { expect, test } from 'vitest'
import { Namespace } from '../../support/namespace.ts'
import { TestServer } from '../../support/server.ts'
import { Machine } from '../../support/world.ts'

const URL = 'https://203.0.113.5'

test('a new server with only a public address is closed, and its console says how to get in', async () => {
  await using outside = await Namespace.create()
  await using server = await TestServer.start({
    prepare: (host) =>
      host.link(outside, { address: '203.0.113.5/24', peerAddress: '203.0.113.20/24' }),
  })
  const answers = async () =>
    (await new Machine(outside).curl('--cacert', server.caFile, `${URL}/ca.crt`)).exitCode === 0
  expect(await answers()).toBe(false)
  expect(server.output).toContain('ssh -N -L 8080:127.0.0.1:80 203.0.113.5')
  expect(server.output).toMatch(/http:\/\/localhost:8080\/#code=\w/)

  const [advice = ''] = /address enable .*/.exec(server.output) ?? []
  await server.croft(...advice.split(' '))
  expect(await answers()).toBe(true)

  await server.restart()
  expect(await answers()).toBe(true)
  expect(server.output).toContain(`${URL}/#code=`)
  expect(server.output).not.toContain('address enable')
})
