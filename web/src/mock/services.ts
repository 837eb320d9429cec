import { HEALTHY } from './sample-packages.ts'
import { pause, type Handlers, type World } from './world.ts'

const STEP = 1200

const INSTRUCTIONS = `# First steps

1. Run the action **Set password**, and keep what it shows.
2. Start the service, and choose **Open**.

## On your devices

| Setting | Value |
| --- | --- |
| Server | The address under Interfaces |
| User | \`admin\` |

> Devices must trust the server's certificate first.

See also [the project's manual](https://example.com/manual).`

async function start(world: World, id: string): Promise<void> {
  await pause(STEP)
  world.updatePackage(id, ({ statusInfo }) => {
    statusInfo.desired = { main: 'running' }
    statusInfo.started = new Date().toISOString()
    statusInfo.health = { primary: { ...HEALTHY, result: 'starting', message: null } }
    statusInfo.error = null
  })
  await pause(STEP)
  world.updatePackage(id, ({ statusInfo }) => (statusInfo.health = { primary: HEALTHY }))
}

async function stop(world: World, id: string): Promise<void> {
  await pause(STEP)
  world.updatePackage(id, ({ statusInfo }) => {
    Object.assign(statusInfo, { started: null, health: {}, error: null })
  })
}

export const serviceHandlers: Handlers = {
  'package.start': (world, { id }) => {
    world.updatePackage(id, ({ statusInfo }) => (statusInfo.desired = { main: 'running' }))
    void start(world, id)
  },
  'package.stop': (world, { id }) => {
    world.updatePackage(id, ({ statusInfo }) => (statusInfo.desired = { main: 'stopped' }))
    void stop(world, id)
  },
  'package.restart': (world, { id }) => {
    const desired = { main: 'restarting', restartAgain: false } as const
    world.updatePackage(id, ({ statusInfo }) => (statusInfo.desired = desired))
    void start(world, id)
  },
  'package.rebuild': (world, { id }) => start(world, id),
  'package.uninstall': async (world, { id }) => {
    await pause(STEP)
    world.update(({ packageData }) => delete packageData[id])
  },
  'package.instructions': (_, { id }) => (id === 'postgres' ? null : INSTRUCTIONS),
}
