import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseMarkdown } from './markdown-tree.ts'

/** Elements as `tag(children)`, and links as `a[href](children)`. */
function sketch(nodes: any[]): string {
  const one = (node: any) =>
    typeof node === 'string'
      ? node
      : `${node.tag}${node.attributes?.href ? `[${node.attributes.href}]` : ''}(${sketch(node.children)})`
  return nodes.map(one).join('')
}

const read = (source: string) => sketch(parseMarkdown(source, 2))

test.each([
  ['Some **bold** and `code`', 'p(Some strong(bold) and code(code))'],
  ['- one\n- [x] two', 'ul(li(one)li(☑ two))'],
  ['| a |\n| - |\n| 1 |', 'table(tr(th(a))tr(td(1)))'],
  ['```\n<b>&amp;\n```', 'pre(code(<b>&amp;))'],
  ['Fish &amp; chips \\*', 'p(Fish & chips *)'],
  ['[site](https://example.com)', 'p(a[https://example.com/](site))'],
  ['\uFEFF# Title\r\n\r\nText\r\n', 'h2(Title)p(Text)'],
])('reads %j', (source, expected) => {
  expect(read(source)).toBe(expected)
})

test('starts headings at the given level, and skips none', () => {
  expect(read('### a\n###### b\n### c\n# d\n#### e')).toBe('h2(a)h3(b)h2(c)h2(d)h3(e)')
})

test('keeps HTML as text, and loads no image', () => {
  expect(read('<script>alert(1)</script>')).toBe('p(<script>alert(1)</script>)')
  expect(read('a <img src=x onerror=alert(1)>')).toBe('p(a <img src=x onerror=alert(1)>)')
  expect(read('![cat](https://example.com/c.png)')).toBe('p(a[https://example.com/c.png](cat))')
})

test.each([
  'javascript:alert(1)',
  'JaVaScRiPt:alert(1)',
  '<java\tscript:alert(1)>',
  'javascript&#58;alert(1)',
  'data:text/html,x',
  'file:///etc/passwd',
  '//example.com',
  '/system',
])('makes no link to %s', (url) => {
  expect(read(`[here](${url})`)).toBe('p(here)')
})

test('shows what is too long, deep or wide as plain text, whole', () => {
  const table = (rows: string) => `${'a|'.repeat(1000)}\n${'-|'.repeat(1000)}\n${rows.repeat(500)}`
  const sources = [
    ...[
      '> '.repeat(5000) + 'deep',
      '*a '.repeat(10_000),
      'a\n\n'.repeat(70_000),
      'a\n\n'.repeat(30_000),
    ],
    ...[table('a\n'), table('a\r'), table('a\n\u00a0\n')],
  ]
  for (const source of sources) {
    expect(parseMarkdown(source, 2)).toEqual([{ tag: 'pre', children: [source] }])
  }
})

test('makes only harmless elements and links of any document', async () => {
  const pieces = [
    '[',
    '](',
    ')',
    '<',
    '>',
    '![',
    'javascript:',
    'https://a.b/',
    '"',
    ' ',
    '\n',
    '#',
  ]
  const document = fc.array(fc.constantFrom(...pieces, '*', '`', '|', '-', '1.', 'x', 'script'), {
    maxLength: 40,
  })
  const check = (node: any): void => {
    if (typeof node === 'string') return
    expect(node.tag).toMatch(
      /^(a|blockquote|[bh]r|code|del|em|h[2-6]|li|[ou]l|p|pre|strong|t[dhr]|table)$/,
    )
    if (node.tag === 'a') expect(node.attributes.href).toMatch(/^(https?|mailto):/)
    node.children.forEach(check)
  }
  await fc.assert(
    fc.property(document, (parts) => parseMarkdown(parts.join(''), 2).forEach(check)),
    { seed: 5, numRuns: 2000 },
  )
})
