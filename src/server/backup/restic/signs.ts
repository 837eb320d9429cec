/**
 * What restic, ssh and rclone say, and what it means. The first that matches decides. restic 0.14
 * has one exit code for every failure, so only words can tell.
 */
export const SIGNS = [
  ['password', /wrong password or no key found/],
  ['host-key', /Host key verification failed/],
  ['credentials', /Permission denied \(|Too many authentication failures|logon is invalid/],
  ['credentials', /Access Key Id .* does not exist|signature we calculated|SignatureDoesNotMatch/i],
  ['locked', /repository is already locked/],
  ['full', /no space left|quota exceeded|not enough space|disk (is |was )?full/i],
  ['full', /insufficient storage|storage backend has reached/i],
  // SFTP has no code for a full disk.
  ['full', /Write.*: sftp: "Failure"/],
  ['denied', /read-only file system|permission denied|access denied/i],
  ['unreachable', /connection (refused|reset|lost|closed|timed out)|broken pipe|i\/o timeout/i],
  ['unreachable', /no route to host|network is unreachable|no such host|could not resolve/i],
  ['unreachable', /dial tcp|ssh command exited|not responding|closed by remote host/i],
  ['unreachable', /x509: |HTTP response to HTTPS client|TLS handshake/],
  // Not "Is there a repository at the following location?", which follows every failure to open.
  ['missing', /(config file:|Stat\(<config\/>\)) .*(does not exist|no such file or directory)/],
] as const

export type Sign = (typeof SIGNS)[number][0]

export function shows(line: string, ...meanings: Sign[]): boolean {
  return SIGNS.some(([meaning, words]) => meanings.includes(meaning) && words.test(line))
}

/** Whether restic is about to retry in vain, or to retry a target that it has not reached at all. */
export function isHopeless(line: string): boolean {
  if (line.startsWith('Stat(<config/>) returned error')) return true
  const isRetried = /returned error, retrying|^rclone: .*ERROR/.test(line)
  return isRetried && shows(line, 'full', 'denied', 'credentials')
}
