import { linkedSignal, type Resource, type Signal } from '@angular/core'

/** A resource's value, which stays on screen while the next is awaited or the server is away. */
export function lastAnswer<Value>(answer: Resource<Value | undefined>): Signal<Value | undefined> {
  return linkedSignal<Value | undefined, Value | undefined>({
    source: () => (answer.hasValue() ? answer.value() : undefined),
    computation: (latest, previous) => (latest === undefined ? previous?.value : latest),
  })
}
