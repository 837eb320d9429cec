import { CroftError } from '#src/core/error'
import { validateForm } from '#src/core/forms/validate'
import { followLocale } from '#src/core/i18n/locale'
import type { Question, Reply } from './validator.ts'

function reply(message: Reply): void {
  postMessage(message)
}

addEventListener('message', ({ data: { form, values, locale } }: MessageEvent<Question>) => {
  reply({ type: 'begun' })
  followLocale(() => locale)
  try {
    reply({ type: 'done', problems: validateForm(form.spec, values, form.value) })
  } catch (error) {
    reply({ type: 'failed', message: CroftError.from(error).message })
  }
})
