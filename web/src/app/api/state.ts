import { computed, Injectable } from '@angular/core'
import type { PublicState } from '#src/client/index'
import { LiveState } from './live-state.ts'

/** The server's public state. */
@Injectable({ providedIn: 'root' })
export class State extends LiveState<PublicState> {
  readonly name = computed(() => this.latest()?.serverInfo.name ?? 'Croft')
  readonly shortName = computed(() => this.server().hostname)
  readonly language = computed(() => this.latest()?.serverInfo.language ?? null)

  readonly server = computed(() => this.present().serverInfo)
  readonly packages = computed(() => this.present().packageData)
  readonly backups = computed(() => this.present().backups)
  readonly ui = computed(() => this.present().ui)
}
