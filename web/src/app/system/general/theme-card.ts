import { Component, computed, inject, signal } from '@angular/core'
import { TUI_DARK_MODE, TUI_DARK_MODE_KEY } from '@taiga-ui/core'
import { Card } from '../../ui/card.ts'
import { Choice, type Option } from '../../ui/choice.ts'
import { t } from './messages.ts'

type Theme = 'system' | 'light' | 'dark'

@Component({
  selector: 'croft-theme-card',
  imports: [Card, Choice],
  template: `
    <croft-card [heading]="t('general.theme')" [description]="t('general.theme-about')">
      <croft-choice
        group="theme"
        [label]="t('general.theme')"
        [options]="options()"
        [value]="theme()"
        (valueChange)="choose($event)"
      />
    </croft-card>
  `,
  styles: `
    croft-choice {
      --column: max(10rem, 30%);
    }
  `,
})
export class ThemeCard {
  readonly #darkMode = inject(TUI_DARK_MODE)
  readonly #storageKey = inject(TUI_DARK_MODE_KEY)

  protected readonly t = t
  protected readonly theme = signal(this.#current())
  protected readonly options = computed((): Option<Theme>[] => [
    { value: 'system', label: t('general.theme-system'), icon: '@tui.monitor' },
    { value: 'light', label: t('general.theme-light'), icon: '@tui.sun' },
    { value: 'dark', label: t('general.theme-dark'), icon: '@tui.moon' },
  ])

  protected choose(theme: Theme): void {
    this.theme.set(theme)
    if (theme === 'system') this.#darkMode.reset()
    else this.#darkMode.set(theme === 'dark')
  }

  /** Taiga tells which theme is showing, but only its storage tells whether that was chosen. */
  #current(): Theme {
    if (localStorage.getItem(this.#storageKey) === null) return 'system'
    return this.#darkMode() ? 'dark' : 'light'
  }
}
