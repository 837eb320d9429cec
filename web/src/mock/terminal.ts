import type { Handlers, Serve } from './world.ts'

const PROMPT = '\x1b[1;32mroot\x1b[0m:/data# '
const ANSWERS = new Map([
  ['', ''],
  ['ls', '\x1b[1;34mconfig\x1b[0m  \x1b[1;34mfolders\x1b[0m  index.db\r\n'],
  ['whoami', 'root\r\n'],
])

/** Knows `ls`, `whoami` and `exit`. */
const shell: Serve = (end) =>
  new Promise((resolve) => {
    const print = (text: string): void => {
      end.send('stdout')
      end.send(new TextEncoder().encode(text))
    }
    let [channel, line] = ['stdin', '']

    function press(key: string): void {
      if (key === '\x7f') {
        print(line === '' ? '' : '\b \b')
        line = line.slice(0, -1)
      } else if (key !== '\r') {
        print(key)
        line += key
      } else if (line === 'exit') {
        end.send('exit')
        end.send(new Uint8Array(4))
        resolve()
      } else {
        print(`\r\n${ANSWERS.get(line) ?? `sh: ${line}: not found\r\n`}${PROMPT}`)
        line = ''
      }
    }

    end.onFrame = (frame) => {
      if (typeof frame === 'string') channel = frame
      else if (channel === 'stdin') for (const key of new TextDecoder().decode(frame)) press(key)
    }
    print(PROMPT)
  })

export const terminalHandlers: Handlers = {
  'package.subcontainers': ({ state }, { id }) => {
    if (!state.packageData[id]?.statusInfo.started) return []
    const names = id === 'syncthing' ? [id, 'discovery'] : [id]
    return names.map((name) => ({ guid: name.toUpperCase(), name, imageId: id }))
  },
  'package.attach': (world) => world.socket(shell),
}
