import { Option, type Command } from 'commander'
import { DEFAULT_HTTPS_PORT, DEFAULT_WG_PORT } from '../../tunnel/ports.ts'
import { integer } from '../arguments.ts'
import { t as common } from '../help-messages.ts'
import { DEFAULT_TUNNEL_DIR } from '../target.ts'
import { t } from '../tunnel/help-messages.ts'
import * as call from './call.ts'
import * as password from './password.ts'
import { listenAddress } from './serve.ts'

const port = (option: string): ((text: string) => number) => integer(option, 1, 65535)

/** Gives actions that load their module when they run, since a server's daemon loads this one. */
function actionsOf<
  Module extends Record<keyof Module, (tunnel: Command, ...rest: never[]) => Promise<void>>,
>(tunnel: Command, load: () => Promise<Module>) {
  return (name: keyof Module) =>
    async (...rest: unknown[]): Promise<void> =>
      (await load())[name](tunnel, ...(rest as never[]))
}

export function register(program: Command): void {
  const tunnel = program
    .command('tunnel')
    .description(t('help.tunnel', { dir: DEFAULT_TUNNEL_DIR }))
  const action = actionsOf(tunnel, () => import('../tunnel/daemon.ts'))
  tunnel
    .command('serve')
    .description(t('help.serve'))
    .option('--endpoint <host>', t('help.endpoint'))
    .option('--wg-port <port>', t('help.wg-port', { port: DEFAULT_WG_PORT }), port('--wg-port'))
    .option('--listen <address>', t('help.listen'), listenAddress)
    .option(
      '--https-port <port>',
      t('help.https-port', { port: DEFAULT_HTTPS_PORT }),
      port('--https-port'),
    )
    .action(action('serve'))
  tunnel.command('shutdown').description(t('help.shutdown')).action(action('shutdown'))
  password.register(tunnel)
  registerSubnet(tunnel)
  registerDevice(tunnel)
  registerForward(tunnel)
  call.register(tunnel)
}

function registerSubnet(tunnel: Command): void {
  const subnet = tunnel.command('subnet').description(t('help.subnet'))
  const action = actionsOf(tunnel, () => import('../tunnel/subnets.ts'))
  listing(subnet).action(action('list'))
  subnet.command('add <name> [network]').description(t('help.subnet-add')).action(action('add'))
  subnet.command('rename <subnet> <name>').description(t('help.rename')).action(action('rename'))
  subnet
    .command('set-dns <subnet>')
    .description(t('help.subnet-dns'))
    .addOption(new Option('--device <device>', t('help.dns-device')).conflicts('servers'))
    .option('--servers <address...>', t('help.dns-servers'))
    .action(action('setDns'))
  subnet.command('remove <subnet>').description(t('help.subnet-remove')).action(action('remove'))
}

function registerDevice(tunnel: Command): void {
  const device = tunnel.command('device').description(t('help.device'))
  const action = actionsOf(tunnel, () => import('../tunnel/devices.ts'))
  const withRights = (command: Command): Command =>
    command.option('--server', t('help.server')).option('--all-traffic', t('help.all-traffic'))
  listing(device).action(action('list'))
  withRights(device.command('add <name>'))
    .description(t('help.device-add'))
    .option('--subnet <subnet>', t('help.in-subnet'))
    .option('--ip <address>', t('help.ip'))
    .option('--qr', t('help.qr'))
    .action(action('add'))
  device
    .command('config <device>')
    .description(t('help.device-config'))
    .option('--qr', t('help.qr'))
    .action(action('config'))
  device.command('rename <device> <name>').description(t('help.rename')).action(action('rename'))
  withRights(device.command('set-kind <device>'))
    .description(t('help.device-kind'))
    .action(action('setKind'))
  device.command('remove <device>').description(t('help.device-remove')).action(action('remove'))
}

function registerForward(tunnel: Command): void {
  const forward = tunnel.command('forward').description(t('help.forward'))
  const action = actionsOf(tunnel, () => import('../tunnel/forwards.ts'))
  listing(forward).action(action('list'))
  forward
    .command('add <ports> <device>')
    .description(t('help.forward-add'))
    .option('--to-port <port>', t('help.to-port'), port('--to-port'))
    .option('--label <text>', t('help.label'))
    .action(action('add'))
  forward.command('label <ports> [text]').description(t('help.label')).action(action('label'))
  forward.command('enable <ports>').description(t('help.enable')).action(action('enable'))
  forward.command('disable <ports>').description(t('help.disable')).action(action('disable'))
  forward.command('remove <ports>').description(t('help.forward-remove')).action(action('remove'))
}

function listing(parent: Command): Command {
  return parent.command('list').description(t('help.list')).option('--json', common('help.json'))
}
