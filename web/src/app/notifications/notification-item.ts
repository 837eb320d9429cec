import { Component, computed, inject, input, output, signal } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { State } from '../api/state.ts'
import { now } from '../i18n/clock.ts'
import { formatAgo, formatDateTime } from '../i18n/format.ts'
import { Packages } from '../packages/packages.ts'
import { Emblem } from '../ui/emblem.ts'
import { Markdown } from '../ui/markdown.ts'
import type { Notification } from './inbox.ts'
import { t } from './messages.ts'

const LOOKS = {
  success: { icon: '@tui.circle-check', tone: 'positive' },
  info: { icon: '@tui.info', tone: 'info' },
  warning: { icon: '@tui.triangle-alert', tone: 'warning' },
  error: { icon: '@tui.circle-x', tone: 'negative' },
} as const

/** A longer message is cut, until the details are opened. */
const PREVIEW = /^(?:[^\n]{0,120}\n?){0,4}/u

@Component({
  selector: 'croft-notification-item',
  imports: [Emblem, Markdown, RouterLink, TuiButton],
  host: { '[class.unread]': '!notification().seen' },
  templateUrl: 'notification-item.html',
  styleUrl: 'notification-item.less',
})
export class NotificationItem {
  readonly #packages = inject(Packages)
  readonly #state = inject(State)

  readonly notification = input.required<Notification>()
  readonly toggled = output()
  readonly removed = output()

  protected readonly t = t
  protected readonly open = signal(false)
  protected readonly look = computed(() => LOOKS[this.notification().level])
  protected readonly level = computed(() => t(`notifications.${this.notification().level}`))
  protected readonly ago = computed(() => formatAgo(this.notification().createdAt, now()))
  protected readonly time = computed(() => formatDateTime(this.notification().createdAt))

  /** Undefined for the server's own, and for a package that is no longer installed. */
  protected readonly service = computed(() =>
    this.#packages.find(this.notification().packageId ?? ''),
  )
  protected readonly sender = computed(
    () => this.notification().packageId ?? this.#state.server().name,
  )

  protected readonly markdown = computed(() => {
    const { data } = this.notification()
    return typeof data === 'string' ? data : null
  })
  protected readonly message = computed(() => this.notification().message.trim())
  protected readonly preview = computed(() => {
    const [start = ''] = PREVIEW.exec(this.message()) ?? []
    return start === this.message() ? start : `${start.trimEnd()}…`
  })
}
