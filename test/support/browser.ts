import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { chromium, type Browser } from 'playwright-core'
import { shellWord } from '../../src/cli/invocation.ts'
import type { Namespace } from './namespace.ts'

/** Chromium on a test host, where it can reach nothing else. `scratch` takes its launcher. */
export async function launchBrowser(namespace: Namespace, scratch: string): Promise<Browser> {
  const executablePath = join(scratch, `chromium-${namespace.pid}`)
  const command = namespace.wrap([process.env['CHROMIUM'] ?? '/usr/bin/chromium'])
  const script = `#!/bin/sh\nexec ${command.map(shellWord).join(' ')} "$@"\n`
  await writeFile(executablePath, script, { mode: 0o755 })
  return chromium.launch({ executablePath, args: ['--no-proxy-server'] })
}
