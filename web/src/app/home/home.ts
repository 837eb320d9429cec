import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TaskList } from '../actions/task-list.ts'
import { isServing } from '../packages/package.ts'
import { Packages } from '../packages/packages.ts'
import { Suggestions } from '../packages/suggestions.ts'
import { Empty } from '../ui/empty.ts'
import { PageHeader } from '../ui/page-header.ts'
import { t } from './messages.ts'
import { Tile } from './tile.ts'
import { Vitals } from './vitals.ts'

@Component({
  selector: 'croft-home',
  imports: [Empty, PageHeader, RouterLink, Suggestions, TaskList, Tile, TuiButton, Vitals],
  host: { class: 'stack' },
  template: `
    <croft-page-header [heading]="t('home.heading')" [description]="summary()">
      @if (services().length > 0) {
        <a tuiButton size="m" class="add" iconStart="@tui.plus" routerLink="/marketplace">{{
          t('home.add')
        }}</a>
      }
    </croft-page-header>
    @if (services().length > 0) {
      <croft-task-list />
      <ul class="grid" [attr.aria-label]="t('home.heading')">
        @for (service of services(); track service.id) {
          <li><croft-tile [service]="service" /></li>
        }
      </ul>
      <croft-vitals />
    } @else {
      <div class="card">
        <croft-empty
          icon="@tui.sprout"
          [heading]="t('home.empty')"
          [description]="t('home.empty-how')"
        >
          <a tuiButton size="m" routerLink="/marketplace">{{ t('home.browse') }}</a>
        </croft-empty>
        <croft-suggestions />
      </div>
    }
  `,
  styles: `
    /* On a phone, the marketplace is always under the thumb. */
    @media (width < 30rem) {
      .add {
        display: none;
      }
    }
    li {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
    }
  `,
})
export default class Home {
  protected readonly t = t
  protected readonly services = inject(Packages).all

  protected readonly summary = computed(() => {
    const total = this.services().length
    const running = this.services().filter(isServing).length
    return total === 0 ? '' : t('home.summary', { running, total })
  })
}
