import { Component, input } from '@angular/core'
import { RouterLink, RouterLinkActive } from '@angular/router'
import { TuiFade, TuiTabs } from '@taiga-ui/kit'

export interface Tab {
  /** Relative to the route of the component that shows the tabs. */
  path: string
  label: () => string
}

/** Links to the pages of one section. */
@Component({
  selector: 'croft-tabs',
  imports: [RouterLink, RouterLinkActive, TuiFade, TuiTabs],
  template: `
    <nav [attr.aria-label]="label()">
      <!-- The fade shows that there are more beyond the edge. -->
      <tui-tabs tuiFade tuiFadeSize="3rem">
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
    @media (width < 30rem) {
      tui-tabs {
        --tui-tab-margin: 1rem;
        font-size: 0.9375rem;
      }
    }
  `,
})
export class Tabs {
  readonly label = input.required<string>()
  readonly tabs = input.required<readonly Tab[]>()
}
