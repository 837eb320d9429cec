import type { Logger } from 'pino'
import type { Notifications } from '../system/notifications.ts'
import type { StateStore } from '../state/model.ts'
import { t } from './address-messages.ts'
import { localAddresses } from './local-addresses.ts'

/** No migration can know of a router's forwards or a name server's names, so the owner is told. */
export async function giveUpgradeNotice(
  store: StateStore,
  notifications: Pick<Notifications, 'notify'>,
  log: Logger,
): Promise<void> {
  if (!store.state.private.network.upgradeNoticeDue) return
  if (localAddresses(store.state).some(({ secure }) => !secure)) {
    notifications.notify({
      packageId: null,
      level: 'warning',
      title: t('address.upgraded-title'),
      message: t('address.upgraded'),
    })
  }
  await store
    .update((draft) => void (draft.private.network.upgradeNoticeDue = false))
    .catch((err: unknown) => log.error({ err }, 'cannot record that the owner has been told'))
}
