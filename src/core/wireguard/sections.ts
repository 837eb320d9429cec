import { CroftError } from '../error.ts'
import { t } from './messages.ts'

export const MAX_FILE_SIZE = 65_536

const SETTINGS = {
  Interface: ['PrivateKey', 'Address', 'DNS', 'MTU', 'ListenPort'],
  Peer: ['PublicKey', 'PresharedKey', 'AllowedIPs', 'Endpoint', 'PersistentKeepalive'],
} as const

/** Commands, routing of the file's own, and what only the Android app knows. */
const IGNORED = [
  ...['PreUp', 'PostUp', 'PreDown', 'PostDown', 'Table', 'SaveConfig', 'FwMark'],
  ...['IncludedApplications', 'ExcludedApplications'],
]

const KINDS = ['Interface', 'Peer'] as const
export type SettingName = (typeof SETTINGS)[(typeof KINDS)[number]][number]

export interface Setting {
  name: SettingName
  value: string
  line: number
}

export interface Section {
  kind: (typeof KINDS)[number]
  line: number
  settings: Setting[]
}

export interface Outline {
  sections: Section[]
  /** The names of the settings that were left out. */
  ignored: string[]
  /** Those on lines of their own, without the `#`. */
  comments: string[]
}

/** No error quotes the file, since any part of it may be a key in the wrong place. */
export function malformed(message: string): CroftError {
  return new CroftError('InvalidRequest', message)
}

/** Sorts the lines of a WireGuard file into sections, without looking at the values. */
export function outlineOf(text: string): Outline {
  if (text.length > MAX_FILE_SIZE) {
    throw malformed(t('wireguard.too-large', { limit: MAX_FILE_SIZE / 1024 }))
  }
  const outline: Outline = { sections: [], ignored: [], comments: [] }
  for (const [index, whole] of linesOf(text).entries()) {
    const content = whole.replace(/#.*/s, '').trim()
    if (/^[#;]/.test(whole)) outline.comments.push(whole.slice(1).trim())
    else if (content !== '') readLine(outline, content, index + 1)
  }
  return outline
}

function linesOf(text: string): string[] {
  // UTF-16 that was read as UTF-8 has a broken mark in front, and a zero beside each letter.
  const plain = text.replace(/^\uFFFD+/, '').replaceAll('\0', '')
  // Copying from a web page brings invisible characters along.
  const visible = plain.replace(/\p{Cf}/gu, '')
  return visible.split(/\r\n?|\n/).map((line) => line.trim())
}

function readLine({ sections, ignored }: Outline, content: string, line: number): void {
  const kind =
    content.startsWith('[') && content.endsWith(']') && among(KINDS, content.slice(1, -1))
  if (kind) return void sections.push({ kind, line, settings: [] })

  const section = sections.at(-1)
  if (!section) throw malformed(t('wireguard.no-section', { line }))
  const [, written = '', value = ''] = /^([^=]*)=(.*)$/s.exec(content) ?? []
  const name = among(SETTINGS[section.kind], written)
  if (name) return void section.settings.push({ name, value: value.trim(), line })

  const leftOut = among(IGNORED, written)
  if (!leftOut) {
    const known = SETTINGS[section.kind].join(', ')
    throw malformed(t('wireguard.unknown-setting', { line, section: section.kind, known }))
  }
  if (!ignored.includes(leftOut)) ignored.push(leftOut)
}

function among<Name extends string>(names: readonly Name[], written: string): Name | undefined {
  return names.find((name) => name.toLowerCase() === written.trim().toLowerCase())
}
