import { expect, test } from 'vitest'
import { modelState, published } from '../../../../test/network/support/model.ts'
import { http } from '../../../../test/network/support/packages.ts'
import { TestAgent } from '../../../../test/support/agent.ts'

test.each(['its daemon', 'the next'])(
  'main that reads a whole host outlasts a new daemon, and restarts for a change told by %s',
  async (teller) => {
    const state = modelState()
    const { addresses } = published(state, 'web', http(80))
    const host = () => state.public.packageData.web!.hosts.main
    const agent = await TestAgent.start(
      `const builder = sdk().StartSdk.of().withManifest({ id: 'a', volumes: [] }).build(true)
       exports.main = async ({ effects }) => (await builder.host.getOwn(effects, 'main').const(), daemons())`,
      host,
    )
    await agent.link.start()
    await agent.listen(host)
    await agent.received('getHostInfo', 2)
    await agent.link.ready()

    addresses.available.pop()
    if (teller === 'the next') await agent.listen(host)
    else agent.requests.at(-1)!.callback!.fire()
    await agent.received('restart')
    const names = agent.requests.map(({ name }) => name)
    const asked = teller === 'the next' ? 4 : 3
    expect(names).toEqual([...Array(asked).fill('getHostInfo'), 'restart'])
  },
)
