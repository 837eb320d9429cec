import { InjectionToken, type Signal } from '@angular/core'
import type { Form } from './model/form.ts'

/** The form that a field is part of. */
export const CURRENT_FORM = new InjectionToken<Signal<Form>>('CURRENT_FORM')
