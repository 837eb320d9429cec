import { Command } from 'commander'
import { croftVersion } from '../core/installation.ts'
import * as actions from './commands/actions.ts'
import * as address from './commands/address.ts'
import * as backup from './commands/backup.ts'
import * as call from './commands/call.ts'
import * as catalog from './commands/catalog.ts'
import * as certificates from './commands/certificates.ts'
import * as control from './commands/control.ts'
import * as doctor from './commands/doctor.ts'
import * as domain from './commands/domain.ts'
import * as exec from './commands/exec.ts'
import * as gateway from './commands/gateway.ts'
import * as inspect from './commands/inspect.ts'
import * as install from './commands/install.ts'
import * as isolation from './commands/isolation.ts'
import * as lifecycle from './commands/lifecycle.ts'
import * as logs from './commands/logs.ts'
import * as scaffold from './commands/new.ts'
import * as pack from './commands/pack.ts'
import * as password from './commands/password.ts'
import * as restore from './commands/restore.ts'
import * as serve from './commands/serve.ts'
import * as services from './commands/services.ts'
import * as tunnel from './commands/tunnel.ts'
import * as uninstall from './commands/uninstall.ts'
import * as update from './commands/update.ts'
import { t } from './help-messages.ts'
import { localizeCommander } from './localize-commander.ts'
import { DEFAULT_DATA_DIR } from './target.ts'

/** In the order of the help. Each loads what it needs only when it runs. */
const COMMANDS = [
  ...[serve, lifecycle, doctor, password],
  ...[catalog, install, update, uninstall, control, services, logs, exec, actions],
  ...[address, domain, certificates, gateway, isolation],
  ...[backup, restore],
  ...[scaffold, pack, inspect],
  ...[tunnel, call],
]

export function createProgram(): Command {
  const program = localizeCommander(new Command('croft'))
    .description(t('help.croft'))
    .version(croftVersion(), '-V, --version', t('help.version'))
    .option('--data-dir <dir>', t('help.data-dir', { dir: DEFAULT_DATA_DIR }))
    .option('--host <url>', t('help.host'))
    .option('--ca <file>', t('help.ca'))
  for (const command of COMMANDS) command.register(program)
  return program
}
