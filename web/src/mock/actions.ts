import { answerForm } from '#src/core/forms/answer'
import type { FormValues } from '#src/core/forms/json'
import { readForm } from '#src/core/forms/read'
import { own } from '#src/core/own'
import type { ActionResult } from '#src/package/abi/actions'
import { ACCOUNT_FORM, SETTINGS_FORM } from './sample-forms.ts'
import { pause, type Handlers } from './world.ts'

const RUN_TIME = 400

const FORMS: Record<string, FormValues> = { account: ACCOUNT_FORM, settings: SETTINGS_FORM }

const PLAIN = {
  type: 'single',
  description: null,
  copyable: true,
  masked: false,
  qr: false,
} as const

const CREDENTIALS: ActionResult = {
  version: '1',
  title: 'Credentials',
  message: 'Keep these in a password manager.',
  result: {
    type: 'group',
    value: [
      { ...PLAIN, name: 'User name', value: 'admin' },
      { ...PLAIN, name: 'Password', value: 'q7VhN2xkT9bLw4RzC8mYd3Fs', masked: true },
      {
        ...{ type: 'group', name: 'Phone', description: 'Scan this with the app.' },
        value: [{ ...PLAIN, name: 'Device ID', value: 'P56IOI7-MZJNU2Y', qr: true }],
      },
    ],
  },
}

/** What each form was last given. */
const saved = new Map<string, FormValues>()

export const actionHandlers: Handlers = {
  'package.action.get-input': (_world, { packageId, actionId }) => {
    const spec = own(FORMS, actionId)
    const value = saved.get(`${packageId}:${actionId}`) ?? { account: { user: 'admin' } }
    return spec ? { eventId: crypto.randomUUID(), spec, value } : null
  },
  'package.action.run': async (world, { packageId, actionId, input }) => {
    await pause(RUN_TIME)
    const key = `${packageId}:${actionId}`
    const spec = own(FORMS, actionId)
    if (spec) saved.set(key, answerForm({ spec: readForm(spec), value: saved.get(key) }, input))
    world.updatePackage(packageId, ({ tasks }) => delete tasks[key])
    return actionId === 'credentials' ? CREDENTIALS : null
  },
  'package.action.upload': (world, { name }) =>
    world.upload(async ({ size }) => {
      await pause(RUN_TIME)
      return { path: `/media/startos/uploads/${name}`, commitment: { hash: 'mock', size } }
    }),
  'package.action.clear-task': (world, { packageId, replayId }) =>
    world.updatePackage(packageId, ({ tasks }) => delete tasks[replayId]),
}
