import { Component, computed, inject, resource, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { State } from '../api/state.ts'
import { QrCode } from '../ui/qr-code.ts'
import { certificateUrl } from './certificate-url.ts'
import { t } from './messages.ts'
import { platformOf, PLATFORMS } from './platform.ts'

/** The root certificate: its download, its fingerprint, and how each kind of device installs it. */
@Component({
  selector: 'croft-trust',
  imports: [QrCode, TuiButton],
  host: { class: 'stack' },
  template: `
    <div class="get">
      <div class="stack grow">
        <a tuiButton size="m" appearance="secondary" iconStart="@tui.download" href="ca.crt">
          {{ t('trust.download') }}
        </a>
        @if (fingerprint(); as fingerprint) {
          <p class="muted">
            {{ t('trust.fingerprint') }}
            <code class="lines">{{ fingerprint }}</code>
          </p>
        }
      </div>
      @if (url(); as url) {
        <figure>
          <croft-qr-code [value]="url" />
          <figcaption class="muted">{{ t('trust.scan') }}</figcaption>
        </figure>
      }
    </div>
    <div class="row platforms" role="group" [attr.aria-label]="t('trust.platform')">
      @for (each of platforms; track each.id) {
        <button
          tuiButton
          type="button"
          size="s"
          [appearance]="each.id === platform() ? 'primary-grayscale' : 'flat-grayscale'"
          [attr.aria-pressed]="each.id === platform()"
          (click)="platform.set(each.id)"
        >
          {{ each.name }}
        </button>
      }
    </div>
    <ol aria-live="polite">
      @for (step of steps(); track step) {
        <li>{{ step }}</li>
      }
    </ol>
  `,
  styles: `
    .get {
      display: flex;
      gap: 1.5rem;
    }
    a {
      align-self: flex-start;
    }
    code {
      display: block;
      /* Eight bytes to a line. */
      inline-size: 24.5ch;
      margin-block-start: 0.25rem;
    }
    figure {
      inline-size: 9rem;
      text-align: center;
    }
    figcaption {
      margin-block-start: 0.25rem;
      font-size: 0.75rem;
      line-height: 1rem;
    }
    .platforms {
      gap: 0.25rem;
    }
    ol {
      margin: 0;
      padding-inline-start: 1.25rem;
      font: var(--tui-typography-body-s);
    }
    li + li {
      margin-block-start: 0.5rem;
    }
    @media (width < 30rem) {
      .get {
        flex-direction: column;
        gap: 1rem;
      }
      figure {
        align-self: center;
      }
    }
  `,
})
export class Trust {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #facts = resource({ loader: () => this.#api.trustFacts() })

  protected readonly t = t
  protected readonly platforms = PLATFORMS
  protected readonly platform = signal(platformOf(navigator))
  protected readonly steps = computed(() => t(`trust.${this.platform()}`).split('\n'))
  /** The state still arrives after a restore has changed the certificate; a new request may not. */
  protected readonly fingerprint = computed(
    () =>
      this.#state.latest()?.serverInfo.caFingerprint ??
      (this.#facts.hasValue() ? this.#facts.value().caFingerprint : null),
  )
  protected readonly url = computed(() =>
    certificateUrl(new URL(location.href), this.#state.latest()),
  )
}
