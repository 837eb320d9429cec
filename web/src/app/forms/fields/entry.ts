import { Component, computed, input } from '@angular/core'
import { titleOf } from '../model/describe.ts'
import type { Entry as EntryNode, ListNode } from '../model/nodes.ts'
import { EntryButtons } from './entry-buttons.ts'
import { Section } from './section.ts'
import { TextField } from './text-field.ts'

/** An entry of a list. The fields of one that is an object go inside. */
@Component({
  selector: 'croft-entry',
  imports: [EntryButtons, Section, TextField],
  host: { '[id]': 'node().id + "-entry"' },
  template: `
    @let entry = node();
    @if (entry.kind === 'group') {
      <croft-section [node]="entry" [heading]="name()">
        <croft-entry-buttons aside [list]="list()" [entry]="entry" [name]="name()" />
        <ng-content />
      </croft-section>
    } @else {
      <div class="row">
        <croft-text-field class="grow" [node]="entry" [label]="name()" />
        <croft-entry-buttons [list]="list()" [entry]="entry" [name]="name()" />
      </div>
    }
  `,
  styles: `
    :host {
      display: block;
    }
    .row {
      align-items: flex-start;
      justify-content: flex-end;
      gap: 0;
    }
    .grow {
      --least: 10rem;
    }
  `,
})
export class Entry {
  readonly list = input.required<ListNode>()
  readonly node = input.required<EntryNode>()
  readonly index = input.required<number>()

  protected readonly name = computed(() => {
    const { name, spec } = this.list().field
    if (spec.type === 'text') return `${name} ${this.index() + 1}`
    return titleOf(spec, this.node().value(), this.index())
  })
}
