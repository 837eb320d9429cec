import { Component, computed, inject, viewChild, type ElementRef } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { now } from '../../i18n/clock.ts'
import { formatAgo, formatDateTime } from '../../i18n/format.ts'
import { Session } from '../../session/session.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Feedback } from '../../ui/feedback.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { Pill } from '../../ui/pill.ts'
import { deviceOf } from './device.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-devices',
  imports: [Card, Emblem, FetchStatus, Pill, TuiButton],
  template: `
    <croft-card [heading]="t('security.devices')" [description]="t('security.devices-about')">
      <croft-fetch-status [of]="sessions" />
      <ul #list class="rows" tabindex="-1" [hidden]="devices().length === 0">
        @for (device of devices(); track device.id) {
          <li>
            <croft-emblem [icon]="device.icon" [tone]="device.isThis ? 'positive' : 'neutral'" />
            <div class="grow">
              <div class="row">
                <b class="lines" [id]="'device-' + device.id">{{ device.name }}</b>
                @if (device.isThis) {
                  <croft-pill tone="positive">{{ t('security.this-device') }}</croft-pill>
                }
              </div>
              <p class="row muted">
                @for (time of device.times; track $index) {
                  <span>{{ time }}</span>
                }
              </p>
            </div>
            <button
              tuiIconButton
              type="button"
              size="s"
              iconStart="@tui.log-out"
              [title]="t('security.sign-out')"
              appearance="flat-grayscale"
              [attr.aria-describedby]="'device-' + device.id"
              (click)="device.isThis ? leave() : signOut([device.id])"
            >
              {{ t('security.sign-out') }}
            </button>
          </li>
        }
      </ul>
      @if (devices().length > 1) {
        <div class="row">
          <button
            tuiButton
            type="button"
            size="m"
            appearance="secondary-destructive"
            (click)="signOutOthers()"
          >
            {{ t('security.sign-out-others') }}
          </button>
        </div>
      }
    </croft-card>
  `,
  styles: `
    li {
      display: flex;
      align-items: center;
      gap: 0.75rem;
    }
    li .row {
      row-gap: 0;
    }
    b {
      font-weight: 600;
    }
  `,
})
export class Devices {
  readonly #api = inject(Api)
  readonly #session = inject(Session)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly list = viewChild.required<ElementRef<HTMLElement>>('list')
  /** The server announces no sign-in, so the list follows the clock that its times follow. */
  protected readonly sessions = new Fetched(() => this.#api.call('auth.session.list'), now)

  /** This one first, then the most recently used. */
  protected readonly devices = computed(() => {
    const { current = null, sessions = {} } = this.sessions.value() ?? {}
    return Object.entries(sessions)
      .toSorted(([, a], [, b]) => b.lastActive.localeCompare(a.lastActive))
      .map(([id, { userAgent, loggedIn, lastActive }]) => {
        const isThis = id === current
        const since = t('security.since', { time: formatDateTime(loggedIn) })
        const used = t('security.last-used', { ago: formatAgo(lastActive, now()) })
        return { id, isThis, ...deviceOf(userAgent), times: isThis ? [since] : [used, since] }
      })
      .toSorted((a, b) => Number(b.isThis) - Number(a.isThis))
  })

  reload(): Promise<void> {
    return this.sessions.reload()
  }

  protected leave(): void {
    void this.#feedback.attempt(() => this.#session.signOut())
  }

  protected async signOut(ids: string[]): Promise<void> {
    if (!(await this.#feedback.attempt(() => this.#api.call('auth.session.kill', { ids })))) return
    await this.reload()
    this.list().nativeElement.focus()
  }

  protected async signOutOthers(): Promise<void> {
    const question = {
      title: t('security.others-question'),
      text: t('security.others-effect'),
      yes: t('security.sign-out'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(async () => {
      // Asked anew, because "all" includes a device that signed in a moment ago.
      const { current, sessions } = await this.#api.call('auth.session.list')
      await this.signOut(Object.keys(sessions).filter((id) => id !== current))
    })
  }
}
