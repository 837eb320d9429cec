import { Component, inject, signal } from '@angular/core'
import { Router, RouterOutlet } from '@angular/router'
import { TuiIcon } from '@taiga-ui/core'
import { Catalog } from './catalog.ts'
import { t } from './sideload-messages.ts'
import { Sideload } from './sideload.ts'

/** Surrounds the marketplace's pages, and takes a file that is dropped anywhere on one of them. */
@Component({
  selector: 'croft-marketplace',
  imports: [RouterOutlet, TuiIcon],
  providers: [Catalog],
  host: {
    '(document:dragenter)': 'onDrag($event, 1)',
    '(document:dragover)': 'onDrag($event, 0)',
    '(document:dragleave)': 'onDrag($event, -1)',
    '(document:drop)': 'onDrop($event)',
  },
  template: `
    <router-outlet />
    @if (depth() > 0) {
      <div class="veil">
        <tui-icon icon="@tui.package-open" />
        <p>{{ t('sideload.let-go') }}</p>
      </div>
    }
  `,
  styles: `
    .veil {
      position: fixed;
      inset: 0;
      z-index: 4;
      display: grid;
      place-content: center;
      justify-items: center;
      gap: 1rem;
      padding: 2rem;
      outline: 3px dashed var(--tui-border-focus);
      outline-offset: -1.25rem;
      font: var(--tui-typography-heading-h6);
      text-align: center;
      background: color-mix(in srgb, var(--croft-canvas) 94%, transparent);
      pointer-events: none;
    }
    tui-icon {
      font-size: 3.5rem;
      color: var(--tui-text-action);
    }
  `,
})
export class Marketplace {
  readonly #router = inject(Router)
  readonly #sideload = inject(Sideload)

  protected readonly t = t
  /** A drag enters each element that it crosses before it leaves the one before. */
  protected readonly depth = signal(0)

  protected onDrag(event: DragEvent, change: number): void {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    this.depth.update((depth) => Math.max(0, depth + change))
  }

  protected onDrop(event: DragEvent): void {
    this.depth.set(0)
    const files = Array.from(event.dataTransfer?.files ?? [])
    if (files.length === 0) return
    event.preventDefault()
    void this.#sideload.choose(files)
    void this.#router.navigateByUrl('/marketplace/from/file')
  }
}
