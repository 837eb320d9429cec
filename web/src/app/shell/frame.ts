import {
  afterRenderEffect,
  Component,
  inject,
  input,
  viewChild,
  type ElementRef,
} from '@angular/core'
import { toSignal } from '@angular/core/rxjs-interop'
import { NavigationEnd, Router, RouterLink, RouterOutlet } from '@angular/router'
import { TuiButton, TuiIcon } from '@taiga-ui/core'
import { filter, map } from 'rxjs'
import { LiveState } from '../api/live-state.ts'
import { Session } from '../session/session.ts'
import { Feedback } from '../ui/feedback.ts'
import { ConnectionBanner } from './connection-banner.ts'
import { t } from './messages.ts'

export interface Section {
  path: string
  /** The addresses at which it is marked as the current one. */
  covers: RegExp
  icon: string
  label: string
  unread?: number
}

/** What surrounds every page behind the sign-in: a sidebar, which on a phone is a bar below. */
@Component({
  selector: 'croft-frame',
  imports: [ConnectionBanner, RouterLink, RouterOutlet, TuiButton, TuiIcon],
  template: `
    <header>
      <button tuiButton type="button" size="s" class="skip" (click)="content.focus()">
        {{ t('shell.skip') }}
      </button>
      <a class="brand" routerLink="/">
        <img src="icon.svg" alt="" width="32" height="32" />
        <span class="truncate">{{ state.name() }}</span>
      </a>
      <nav [attr.aria-label]="t('shell.navigation')">
        @for (section of sections(); track section.path) {
          <a
            class="item"
            [routerLink]="section.path"
            [attr.aria-current]="section.covers.test(url()) ? 'page' : null"
          >
            <tui-icon [icon]="section.icon" />
            <span class="truncate">{{ section.label }}</span>
            @if (section.unread; as unread) {
              <span class="count">
                {{ unread > 99 ? '99+' : unread }}
                <span class="visually-hidden">{{ t('shell.unread') }}</span>
              </span>
            }
          </a>
        }
      </nav>
      <button type="button" class="item sign-out" (click)="signOut()">
        <tui-icon icon="@tui.log-out" />
        <span>{{ t('shell.sign-out') }}</span>
      </button>
    </header>
    <div class="page">
      <croft-connection-banner [text]="notice()" />
      <main #content tabindex="-1"><ng-content /><router-outlet /></main>
    </div>
  `,
  styleUrl: 'frame.less',
})
export class Frame {
  readonly #router = inject(Router)
  readonly #session = inject(Session)
  readonly #feedback = inject(Feedback)

  readonly sections = input.required<readonly Section[]>()
  /** What to say about the connection, if anything. */
  readonly notice = input.required<string | null>()

  protected readonly t = t
  protected readonly main = viewChild.required<ElementRef<HTMLElement>>('content')
  protected readonly state = inject(LiveState)
  protected readonly url = toSignal(
    this.#router.events.pipe(
      filter((event) => event instanceof NavigationEnd),
      map((event) => event.urlAfterRedirects),
    ),
    { initialValue: this.#router.url },
  )

  constructor() {
    // The link or form that led to this page may be gone, and the keyboard's focus with it.
    afterRenderEffect(() => {
      this.url()
      if (document.activeElement === document.body) {
        this.main().nativeElement.focus({ preventScroll: true })
      }
    })
  }

  protected signOut(): void {
    void this.#feedback.attempt(() => this.#session.signOut())
  }
}
