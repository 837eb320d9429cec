import { expect, test } from 'vitest'
import { configFileName } from './file-name.ts'

test.each([
  ['Attic', 'attic.conf'],
  ['Zoë’s phone', 'zoes-phone.conf'],
  ['The old laptop in the hall', 'the-old-laptop.conf'],
  ['../../etc/passwd', 'etc-passwd.conf'],
  ['--help', 'help.conf'],
  ['電話 📱', 'tunnel.conf'],
])('names the file of "%s" %s', (name, file) => {
  expect(configFileName(name)).toBe(file)
})
