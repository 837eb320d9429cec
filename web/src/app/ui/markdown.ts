import { Component, effect, ElementRef, inject, input, ViewEncapsulation } from '@angular/core'
import { parseMarkdown, type MarkdownNode } from './markdown-tree.ts'

/** Markdown from a package. It never becomes a string of HTML, so HTML in it stays text. */
@Component({
  selector: 'croft-markdown',
  template: '',
  styleUrl: 'markdown.less',
  encapsulation: ViewEncapsulation.None,
})
export class Markdown {
  readonly source = input.required<string>()
  /** The level of its highest headings: one below the heading that it stands under. */
  readonly top = input(3)

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
    effect(() => host.replaceChildren(render(parseMarkdown(this.source(), this.top()))))
  }
}

function render(nodes: MarkdownNode[]): DocumentFragment {
  const fragment = document.createDocumentFragment()
  for (const node of nodes) fragment.append(typeof node === 'string' ? node : elementOf(node))
  return fragment
}

function elementOf({ tag, attributes = {}, children }: Exclude<MarkdownNode, string>): HTMLElement {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value)
  element.append(render(children))
  return element
}
