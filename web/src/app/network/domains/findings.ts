import { Component, input } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import type { Result } from '#src/client/index'
import { Value } from '../../ui/value.ts'
import { t } from './messages.ts'

export type Finding = Result<'net.domain.check'>['findings'][number]

const VERDICTS = {
  ok: '@tui.circle-check',
  missing: '@tui.circle-x',
  unknown: '@tui.circle-help',
} as const

/** What a domain's check has found, and for what is not in order, the values to enter elsewhere. */
@Component({
  selector: 'croft-findings',
  imports: [TuiIcon, Value],
  template: `
    <ul class="stack">
      @for (finding of findings(); track $index) {
        @let verdict = verdictOf(finding);
        <li [class]="verdict">
          <tui-icon role="img" [icon]="icons[verdict]" [attr.aria-label]="labelOf(finding)" />
          <div class="stack grow">
            <p class="lines">{{ finding.text }}</p>
            @if (valuesOf(finding); as values) {
              <dl class="row">
                @for (each of values; track $index) {
                  <div>
                    <dt class="muted">{{ each.label }}</dt>
                    <dd><croft-value [value]="each.value" /></dd>
                  </div>
                }
              </dl>
            }
          </div>
        </li>
      }
    </ul>
  `,
  styles: `
    ul {
      gap: 0.75rem;
    }
    li {
      display: flex;
      gap: 0.5rem;
      font: var(--tui-typography-body-s);
    }
    li .stack {
      gap: 0.375rem;
    }
    tui-icon {
      font-size: 1.125rem;
      color: var(--tui-text-secondary);
    }
    .ok tui-icon {
      color: var(--tui-text-positive);
    }
    .missing tui-icon {
      color: var(--tui-text-negative);
    }
    dl div {
      min-inline-size: 0;
    }
    dt {
      font-size: 0.75rem;
    }
  `,
})
export class Findings {
  readonly findings = input.required<Finding[]>()

  protected readonly icons = VERDICTS

  protected verdictOf({ ok }: Finding): keyof typeof VERDICTS {
    if (ok === null) return 'unknown'
    return ok ? 'ok' : 'missing'
  }

  protected labelOf(finding: Finding): string {
    return t(`check.${this.verdictOf(finding)}`)
  }

  protected valuesOf({ ok, record, forward }: Finding): { label: string; value: string }[] | null {
    if (ok) return null
    if (record) {
      const parts = ['type', 'name', 'value'] as const
      return parts.flatMap((part) => {
        const value = record[part]
        return value === null ? [] : { label: t(`check.${part}`), value }
      })
    }
    if (!forward) return null
    const { externalPort: first, count, to } = forward
    return [
      { label: t('check.port'), value: count > 1 ? `${first}-${first + count - 1}` : `${first}` },
      { label: t('check.to'), value: to },
    ]
  }
}
