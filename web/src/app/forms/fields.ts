import { Component, input } from '@angular/core'
import { Entry } from './fields/entry.ts'
import { Leaf } from './fields/leaf.ts'
import { ListField } from './fields/list-field.ts'
import { Section } from './fields/section.ts'
import { UnionField } from './fields/union-field.ts'
import type { GroupNode } from './model/nodes.ts'
import { Paced } from './pacer.ts'

/** The fields of a group. All nesting happens here, and a closed part makes none of its fields. */
@Component({
  selector: 'croft-fields',
  imports: [Entry, Leaf, ListField, Paced, Section, UnionField],
  template: `
    @for (node of group().nodes; track node.id) {
      @switch (node.kind) {
        @case ('leaf') {
          @if (node.field.type !== 'hidden') {
            <croft-leaf *croftPaced [node]="node" />
          }
        }
        @case ('group') {
          <croft-section *croftPaced [node]="node" [heading]="node.field.name">
            @if (node.open()) {
              <croft-fields [group]="node" />
            }
          </croft-section>
        }
        @case ('union') {
          <croft-union-field *croftPaced [node]="node">
            @if (node.variant(); as variant) {
              <croft-fields [group]="variant" />
            }
          </croft-union-field>
        }
        @case ('list') {
          <croft-list-field *croftPaced [node]="node">
            @for (entry of node.entries(); track entry.id) {
              <croft-entry *croftPaced [list]="node" [node]="entry" [index]="$index">
                @if (entry.kind === 'group' && entry.open()) {
                  <croft-fields [group]="entry" />
                }
              </croft-entry>
            }
          </croft-list-field>
        }
      }
    }
  `,
  styles: `
    :host {
      display: flex;
      flex-direction: column;
      gap: 1.25rem;
    }
    :host:empty {
      display: none;
    }
  `,
})
export class Fields {
  readonly group = input.required<GroupNode>()
}
