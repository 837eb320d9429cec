import { afterEach, expect, test } from 'vitest'
import { CroftError } from '#src/core/error'
import { validateForm } from '#src/core/forms/validate'
import { followLocale, LOCALES } from '#src/core/i18n/locale'
import { t as sdk } from '../../../../../src/sdk/actions/messages.ts'
import { trailTo } from '../../forms/model/walk.ts'
import { ActionRun } from './action-run.ts'

const spec = { name: { type: 'text', name: 'Name' }, file: { type: 'file', name: 'File' } }

afterEach(() => followLocale(() => null))

/** An open form, whose first run fails with `message`. */
async function opened(message: string) {
  const calls: [string, any][] = []
  const api: any = {
    async call(method: string, params: unknown) {
      const count = calls.push([method, params])
      if (method.endsWith('get-input')) return { eventId: `event-${count}`, spec, value: null }
      if (count === 2) throw new CroftError('Action', message)
      return null
    },
  }
  const request = { packageId: 'board', actionId: 'configure' }
  const run = new ActionRun(api, request, true, async (form, values) =>
    validateForm(form.spec, values),
  )
  await run.begin()
  const enter = (key: string, value: unknown) =>
    (trailTo(run.form()!.root, [key])[1] as any).value.set(value)
  return { run, calls, enter }
}

test.each(LOCALES)('opens a form again that Croft’s SDK has forgotten, in %s', async (locale) => {
  followLocale(() => locale)
  const { run, calls, enter } = await opened(sdk('action.form-not-open', { id: 'configure' }))
  enter('name', 'typed')
  await run.submit()
  expect([run.done(), run.wouldLoseWork()]).toEqual([false, true])
  await run.submit()
  expect(calls.at(-1)?.[1]).toMatchObject({ eventId: 'event-3', input: { name: 'typed' } })
  expect([run.done(), run.wouldLoseWork()]).toEqual([true, false])
})

test('does not take another form’s expiry, inside the action, for its own', async () => {
  const message = sdk('action.form-not-open', { id: 'other' })
  const { run } = await opened(message)
  await run.submit()
  expect(run.failure()).toMatchObject({ message })
})

test('sends nothing if the files are more than the server takes', async () => {
  const { run, calls, enter } = await opened('')
  enter('file', Object.defineProperty(new File([], 'large'), 'size', { value: 2 ** 28 + 1 }))
  await run.submit()
  expect(run.failure()).toMatchObject({ message: expect.stringContaining('256 MiB') })
  expect(calls).toHaveLength(1)
})
