import { expect, test } from 'vitest'
import { deviceOf } from './device.ts'

const WEBKIT = 'AppleWebKit/537.36 (KHTML, like Gecko)'

test.each([
  ['Firefox on Linux', 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0'],
  ['Edge on Windows', `Mozilla/5.0 (Windows NT 10.0) ${WEBKIT} Chrome/140 Safari/537.36 Edg/140`],
  [
    'Chrome on Android',
    `Mozilla/5.0 (Linux; Android 10; K) ${WEBKIT} Chrome/140 Mobile Safari/537`,
  ],
  ['Chrome on iPhone', `Mozilla/5.0 (iPhone; like Mac OS X) ${WEBKIT} CriOS/140 Safari/604.1`],
  ['Safari on Mac', `Mozilla/5.0 (Macintosh; Intel Mac OS X) ${WEBKIT} Version/18 Safari/605`],
  ['Firefox', 'Mozilla/5.0 (X11; FreeBSD amd64) Gecko/20100101 Firefox/140.0'],
  ['curl/8.5.0', 'curl/8.5.0'],
  ['Command line or script', null],
  ['Command line or script', ' '],
])('calls a device "%s"', (name, userAgent) => {
  expect(deviceOf(userAgent).name).toBe(name)
})
