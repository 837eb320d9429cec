import { rootCertificates } from 'node:tls'
import { expect, test } from 'vitest'
import { modelState } from '../../../../test/network/support/model.ts'
import { CaCertificate, Contact, ProviderUrl, removeProvider, setProvider } from './providers.ts'

const PEM = `${rootCertificates[0]}\n`

test.each([
  [' LetsEncrypt ', 'https://acme-v02.api.letsencrypt.org/directory'],
  ['HTTPS://CA.example:443/Dir\n', 'https://ca.example/Dir'],
  ['http://ca.example/dir', undefined],
  ['https://me:secret@ca.example/', undefined],
  ['constructor', undefined],
])('reads the provider %j as %s', (text, url) => {
  expect(ProviderUrl.safeParse(text).data).toBe(url)
})

test.each([
  [' me@example.com', 'mailto:me@example.com'],
  ['MAILTO:me@example.com', 'mailto:me@example.com'],
  ['me', undefined],
  ['a@example.com,b@example.com', undefined],
])('reads the contact %j as %s', (text, contact) => {
  expect(Contact.safeParse(text).data).toBe(contact)
})

test.each([
  ['CRLF and a BOM', `\uFEFF${PEM.replaceAll('\n', '\r\n')}`],
  ['indentation', PEM.replace(/^/gm, '    ')],
  ['its lines joined', PEM.replaceAll('\n', ' ')],
  ['a key beside it', `-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----\n${PEM}`],
])('reads a CA certificate with %s', (_, text) => {
  expect(CaCertificate.parse(text)).toBe(CaCertificate.parse(PEM))
})

test('refuses a CA certificate that is cut short', () => {
  expect(CaCertificate.safeParse(PEM.slice(0, 100) + PEM.slice(300)).success).toBe(false)
})

test('limits the providers, and names them when one is not found', () => {
  const state = modelState()
  const add = (n: number) =>
    setProvider(state, `https://${n}.example/`, { contact: [], caCertificate: null })
  for (let n = 0; n < 8; n++) add(n)
  add(0)
  expect(() => add(8)).toThrow('Remove one first')
  expect(() => removeProvider(state, 'https://8.example/')).toThrow('https://7.example/')
})
