import { expect, test } from 'vitest'
import { judgeFirewall } from './firewall.ts'

const FORWARD = { family: 'ip', table: 'filter', name: 'FORWARD', hook: 'forward', policy: 'drop' }

test('warns of Docker’s policy only if iptables cannot be used to open it', () => {
  const ruleset = { nftables: [{ chain: FORWARD }] }
  expect(judgeFirewall(ruleset, {})).toMatchObject([{ id: 'firewall-forward' }])
  const iptables = { 'iptables-nft': '-P FORWARD DROP\n' }
  expect(judgeFirewall(ruleset, iptables)).toMatchObject([{ id: 'firewall', status: 'ok' }])
})

test.each([
  ['-A ufw-user-input -p tcp -m tcp --dport 22 -j ACCEPT', 'warning'],
  ['-A INPUT -i croftabcdef-+ -m comment --comment croft-abcdef -j ACCEPT', 'warning'],
  ['-A INPUT -m conntrack --ctstate RELATED,ESTABLISHED -j ACCEPT', 'warning'],
  ['-A INPUT -i lo -j ACCEPT', 'warning'],
  ['-A ufw-user-input -p udp -m udp --dport 443 -j ACCEPT', 'warning'],
  ['-A ufw-user-input -p tcp -m multiport --dports 80,443 -j ACCEPT', 'ok'],
  ['-A INPUT -p tcp -m tcp --dport 8000:9000 -j ACCEPT', 'ok'],
  ['-A ufw-user-input -s 192.168.1.0/24 -j ACCEPT', 'ok'],
])('an input policy that drops, with "%s", is %s', (rule, status) => {
  const iptables = { 'iptables-legacy': `-P INPUT DROP\n-P FORWARD DROP\n${rule}\n` }
  expect(judgeFirewall({ nftables: [] }, iptables)).toMatchObject([{ status }])
})
