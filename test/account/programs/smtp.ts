// Usage: node smtp.ts <folder with key.pem and cert.pem> <user> <password>.
// Prints a line of JSON for each sign-in and each message.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { SMTPServer, type SMTPServerOptions } from 'smtp-server'

const [folder, user, secret] = process.argv.slice(2) as [string, string, string]

async function listen(port: number, options: SMTPServerOptions): Promise<void> {
  const server = new SMTPServer({
    key: readFileSync(join(folder, 'key.pem')),
    cert: readFileSync(join(folder, 'cert.pem')),
    disableReverseLookup: true,
    onAuth({ username, password }, _, done) {
      console.log(JSON.stringify({ login: { port, username, password } }))
      if (username === user && password === secret) done(null, { user })
      else done(new Error('Bad credentials'))
    },
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith('nobody@') ? new Error('No such mailbox') : undefined),
    onData(stream, { envelope }, done) {
      void text(stream).then((raw) => {
        const to = envelope.rcptTo.map(({ address }) => address)
        console.log(JSON.stringify({ message: { to, raw } }))
        done()
      })
    },
    ...options,
  })
  // Clients that hang up in the middle of a handshake are what the tests are about.
  server.on('error', () => undefined)
  await once(server.listen(port, '127.0.0.1'), 'listening')
}

await listen(587, {})
await listen(465, { secure: true })
await listen(25, { disabledCommands: ['STARTTLS'], allowInsecureAuth: true })
console.log('{}')
