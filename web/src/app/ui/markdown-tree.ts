import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked'
import { safeLink } from './safe-link.ts'

/** Beyond these a document is shown as plain text: the parser's time can grow with the square. */
const MAX_LENGTH = 200_000
const MAX_BLOCK_LENGTH = 20_000
const MAX_DEPTH = 32
const MAX_NODES = 20_000

/** Only this file names elements and attributes. A document supplies texts and checked links. */
export type MarkdownNode =
  string | { tag: string; attributes?: Record<string, string>; children: MarkdownNode[] }

/** Headings start at level `top`, and skip none. */
export function parseMarkdown(source: string, top: number): MarkdownNode[] {
  const plain = [element('pre', [source])]
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')
  if (isTooMuchToParse(text)) return plain
  try {
    return new Builder(top).nodes(Lexer.lex(text), 0)
  } catch {
    // Too many parts, or nested too deep for the parser's stack or for ours.
    return plain
  }
}

function isTooMuchToParse(text: string): boolean {
  if (text.length > MAX_LENGTH) return true
  const blocks = text.split(/\n *\n/)
  const cells = blocks.reduce((sum, block) => sum + possibleCells(block), 0)
  return cells > MAX_NODES || blocks.some(({ length }) => length > MAX_BLOCK_LENGTH)
}

/** The parser fills every row of a table up to the width of its head. */
function possibleCells(block: string): number {
  const lines = block.split('\n')
  return lines.length * Math.max(...lines.map((line) => line.split('|').length - 1))
}

class Builder {
  readonly #top: number
  /** The depths, as the document gives them, of the headings that enclose this place. */
  #outline: number[] = []
  #count = 0

  constructor(top: number) {
    this.#top = top
  }

  nodes(tokens: Token[], depth: number): MarkdownNode[] {
    this.#count += tokens.length
    if (depth > MAX_DEPTH || this.#count > MAX_NODES) throw new RangeError('Too much to show')
    return (tokens as MarkedToken[]).flatMap((token) => this.#node(token, depth + 1))
  }

  #node(token: MarkedToken, depth: number): MarkdownNode | MarkdownNode[] {
    const inner = 'tokens' in token && token.tokens ? this.nodes(token.tokens, depth) : []
    switch (token.type) {
      case 'heading':
        return element(`h${this.#levelOf(token.depth)}`, inner)
      case 'paragraph':
        return element('p', inner)
      case 'blockquote':
      case 'strong':
      case 'em':
      case 'del':
      case 'br':
      case 'hr':
        return element(token.type, inner)
      case 'list': {
        const items = this.nodes(token.items, depth)
        return token.ordered
          ? element('ol', items, { start: String(token.start) })
          : element('ul', items)
      }
      case 'list_item':
        return element('li', inner)
      case 'checkbox':
        return token.checked ? '☑ ' : '☐ '
      case 'code':
        return element('pre', [element('code', [token.text])])
      case 'codespan':
        return element('code', [token.text])
      case 'table':
        return this.#table(token, depth)
      case 'link':
        return link(token.href, inner)
      // Loading an image would tell its host who reads this, and when.
      case 'image':
        return link(token.href, [token.text || token.href])
      case 'text':
        return token.tokens ? inner : decodeEntities(token.text)
      case 'escape':
        return token.text
      case 'html':
        if (/^<!--.*-->\s*$/s.test(token.text)) return []
        return token.block ? element('p', [token.text]) : token.text
      case 'space':
      case 'def':
        return []
    }
  }

  #table({ header, rows }: Tokens.Table, depth: number): MarkdownNode {
    const row = (tag: string, cells: Tokens.TableCell[]): MarkdownNode =>
      element(
        'tr',
        cells.map(({ tokens }) => element(tokens.length ? tag : 'td', this.nodes(tokens, depth))),
      )
    return element('table', [row('th', header), ...rows.map((cells) => row('td', cells))])
  }

  #levelOf(depth: number): number {
    this.#outline = [...this.#outline.filter((outer) => outer < depth), depth]
    return Math.min(this.#top + this.#outline.length - 1, 6)
  }
}

function element(
  tag: string,
  children: MarkdownNode[],
  attributes?: Record<string, string>,
): MarkdownNode {
  return { tag, children, ...(attributes && { attributes }) }
}

function link(url: string, children: MarkdownNode[]): MarkdownNode | MarkdownNode[] {
  const href = safeLink(decodeEntities(url))
  return href ? element('a', children, { href, target: '_blank', rel: 'noreferrer' }) : children
}

const ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' }),
)

function decodeEntities(text: string): string {
  return text.replace(/&([a-z]+);/g, (whole, name: string) => ENTITIES.get(name) ?? whole)
}
