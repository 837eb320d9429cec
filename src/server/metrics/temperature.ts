import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { listFolder } from '../../sandbox/files.ts'

/** The processor's sensor on Intel, on AMD and on ARM boards; failing those, the mainboard's. */
const SENSORS = [/^(coretemp|x86_pkg_temp|k10temp|zenpower)$/, /cpu|soc/i, /^acpitz$/]

const CLASSES = [
  { folder: 'hwmon', name: 'name', value: 'temp1_input' },
  { folder: 'thermal', name: 'type', value: 'temp' },
]

/** The file of the best sensor. A disk's is never chosen: reading it can keep the disk awake. */
export async function findSensor(classes = '/sys/class'): Promise<string | null> {
  const found: { name: string; file: string }[] = []
  for (const { folder, name, value } of CLASSES) {
    for (const entry of await listFolder(join(classes, folder))) {
      const device = join(classes, folder, entry)
      found.push({ name: await readValue(join(device, name)), file: join(device, value) })
    }
  }
  for (const pattern of SENSORS) {
    for (const { name, file } of found) {
      if (pattern.test(name) && (await readTemperature(file)) !== null) return file
    }
  }
  return null
}

/** In °C. */
export async function readTemperature(sensor: string): Promise<number | null> {
  const thousandths = Number(await readValue(sensor))
  return thousandths > 0 ? Math.round(thousandths / 100) / 10 : null
}

/** Drivers fail a read with all kinds of errors while their device is asleep or absent. */
async function readValue(file: string): Promise<string> {
  return (await readFile(file, 'utf8').catch(() => '')).trim()
}
