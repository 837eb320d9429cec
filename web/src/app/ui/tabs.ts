import { Component, input } from '@angular/core'
import { RouterLink, RouterLinkActive } from '@angular/router'
import { TuiTabs } from '@taiga-ui/kit'

export interface Tab {
  /** Relative to the route of the component that shows the tabs. */
  path: string
  label: () => string
}

/** Links to the pages of one section. */
@Component({
  selector: 'croft-tabs',
  imports: [RouterLink, RouterLinkActive, TuiTabs],
  template: `
    <nav [attr.aria-label]="label()">
      <tui-tabs>
        @for (tab of tabs(); track tab.path) {
          <a
            tuiTab
            routerLinkActive
            ariaCurrentWhenActive="page"
            [routerLink]="tab.path"
            [routerLinkActiveOptions]="{ exact: tab.path === '.' }"
          >
            {{ tab.label() }}
          </a>
        }
      </tui-tabs>
    </nav>
  `,
  styles: `
    tui-tabs {
      font-weight: 600;
      scrollbar-width: none;
    }
  `,
})
export class Tabs {
  readonly label = input.required<string>()
  readonly tabs = input.required<readonly Tab[]>()
}
