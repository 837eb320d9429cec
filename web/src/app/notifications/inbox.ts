import { computed, inject, Injectable } from '@angular/core'
import type { Result } from '#src/client/index'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import { State } from '../api/state.ts'

const PAGE_SIZE = 20

export type Notification = Result<'notification.list'>[number]

interface Page {
  notifications: Notification[]
  /** The ids at which the pages before this one ended. */
  trail: number[]
  hasOlder: boolean
}

/** One page of notifications, kept current. Pages go by id, so new ones do not shift the older. */
@Injectable()
export class Inbox {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #revision = computed(() => this.#state.server().notificationRevision)
  #trail: number[] = []

  readonly page = new Fetched(() => this.#fetch(this.#trail), this.#revision)

  /** Goes to the page after those that ended at these ids. */
  turnTo(trail: number[]): Promise<void> {
    this.#trail = trail
    return this.page.reload()
  }

  async #fetch(trail: number[]): Promise<Page> {
    const params = { before: trail.at(-1), limit: PAGE_SIZE + 1 }
    const found = await this.#api.call('notification.list', params)
    // Everything on this page has been deleted.
    if (found.length === 0 && trail.length > 0) return this.#fetch(trail.slice(0, -1))
    return { notifications: found.slice(0, PAGE_SIZE), trail, hasOlder: found.length > PAGE_SIZE }
  }
}
