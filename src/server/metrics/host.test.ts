import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { parseCpuTimes, parseMemory, parseTraffic } from './host.ts'
import { findSensor, readTemperature } from './temperature.ts'

test('counts neither waiting for the disk as work, nor a guest twice', () => {
  const stat = 'cpu  100 10 50 800 30 4 5 1 70 7\ncpu0 1 1 1 1 1 1 1 1 1 1\n'
  expect(parseCpuTimes(stat)).toEqual({ busy: 170, total: 1000 })
})

test('does not count caches as memory in use', () => {
  const meminfo =
    'MemTotal:   8 kB\nMemFree:   1 kB\nMemAvailable:   6 kB\nSwapTotal:   4 kB\nSwapFree:   3 kB\n'
  expect(parseMemory(meminfo)).toEqual({ total: 8192, used: 2048, swapTotal: 4096, swapUsed: 1024 })
})

test('reads the traffic of each interface', () => {
  const dev = `Inter-|   Receive      |  Transmit
 face |bytes    packets errs drop fifo frame compressed multicast|bytes    packets
  eth0:123456789012 9 0 0 0 0 0 0 4567 8 0 0 0 0 0 0\n`
  expect([...parseTraffic(dev)]).toEqual([['eth0', { received: 123456789012, sent: 4567 }]])
})

const DISK = { 'hwmon/hwmon0/name': 'drivetemp', 'hwmon/hwmon0/temp1_input': '31000' }
const BOARD = { 'thermal/thermal_zone0/type': 'acpitz', 'thermal/thermal_zone0/temp': '27800' }
const AMD = { 'hwmon/hwmon1/name': 'k10temp', 'hwmon/hwmon1/temp1_input': '52125' }
const PI = { 'thermal/thermal_zone0/type': 'cpu-thermal', 'thermal/thermal_zone0/temp': '61300' }

test.each([
  ['the processor’s before the board’s', { ...DISK, ...BOARD, ...AMD }, 52.1],
  ['that of an ARM board', PI, 61.3],
  ['the board’s if the processor’s is mute', { ...BOARD, 'hwmon/hwmon1/name': 'coretemp' }, 27.8],
  ['none from a disk', DISK, null],
  ['none on a virtual machine', {}, null],
])('takes as the temperature %s', async (_, files, expected) => {
  const root = await scratchFolder()
  for (const [path, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), `${text}\n`)
  }
  const sensor = await findSensor(root)
  expect(sensor && (await readTemperature(sensor))).toBe(expected)
})
