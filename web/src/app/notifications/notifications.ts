import { Component, computed, inject, viewChild, type ElementRef } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { State } from '../api/state.ts'
import { Empty } from '../ui/empty.ts'
import { Feedback } from '../ui/feedback.ts'
import { FetchStatus } from '../ui/fetch-status.ts'
import { PageHeader } from '../ui/page-header.ts'
import { Inbox, type Notification } from './inbox.ts'
import { t } from './messages.ts'
import { NotificationItem } from './notification-item.ts'

@Component({
  selector: 'croft-notifications',
  imports: [Empty, FetchStatus, NotificationItem, PageHeader, TuiButton],
  providers: [Inbox],
  host: { class: 'stack' },
  templateUrl: 'notifications.html',
  styles: `
    nav {
      justify-content: center;
    }
  `,
})
export default class Notifications {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly inbox = inject(Inbox)
  protected readonly unread = computed(() => this.#state.server().unreadNotificationCount)
  /** It takes the focus from a button that is about to go. */
  protected readonly list = viewChild.required<ElementRef<HTMLElement>>('list')

  protected async toggle({ id, seen }: Notification): Promise<void> {
    const method = seen ? 'notification.mark-unseen' : 'notification.mark-seen'
    await this.#feedback.attempt(() => this.#api.call(method, { ids: [id] }))
  }

  protected async remove({ id }: Notification): Promise<void> {
    await this.#change(() => this.#api.call('notification.remove', { ids: [id] }))
  }

  /** "All" ends at the newest one on screen: what arrives meanwhile has not been seen. */
  protected async markAll(newest: Notification): Promise<void> {
    await this.#change(() =>
      this.#api.call('notification.mark-seen-before', { before: newest.id + 1 }),
    )
  }

  protected async removeAll(newest: Notification): Promise<void> {
    const question = {
      title: t('notifications.delete-question'),
      text: t('notifications.delete-effect'),
      yes: t('notifications.delete-all'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.#change(() =>
      this.#api.call('notification.remove-before', { before: newest.id + 1 }),
    )
  }

  protected async turnTo(trail: number[]): Promise<void> {
    await this.inbox.turnTo(trail)
    this.list().nativeElement.focus({ preventScroll: true })
    scrollTo({ top: 0 })
  }

  async #change(call: () => Promise<unknown>): Promise<void> {
    if (await this.#feedback.attempt(call)) this.list().nativeElement.focus({ preventScroll: true })
  }
}
