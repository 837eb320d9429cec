import { booleanAttribute, Component, computed, input, model } from '@angular/core'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiTextarea } from '@taiga-ui/kit'
import { Check } from '../../ui/check.ts'
import { Choice } from '../../ui/choice.ts'
import { PasswordField } from '../../ui/password-field.ts'
import { TextField } from '../../ui/text-field.ts'
import type { Draft, TextKey } from './draft.ts'
import { t } from './messages.ts'

interface Field {
  key: TextKey
  label: string
  example: string
  hint?: string
}

const TYPES = ['folder', 'sftp', 's3', 'smb'] as const

function fieldsOf(type: Draft['type'], existing: boolean): Field[] {
  const host: Field = { key: 'host', label: t('target.host'), example: 'nas.example.com' }
  const user: Field = { key: 'user', label: t('target.user'), example: '' }
  const path: Field = { key: 'path', label: t('target.path'), example: 'croft' }
  const port = (example: string): Field => ({ key: 'port', label: t('target.port'), example })
  switch (type) {
    case 'folder': {
      const texts = {
        label: t('target.folder-path'),
        hint: t(existing ? 'target.mounted' : 'target.folder-hint'),
      }
      return [{ key: 'path', example: '/mnt/drive/croft', ...texts }]
    }
    case 'sftp': {
      const texts = { label: t('target.host-key'), hint: t('target.host-key-hint') }
      return [host, port('22'), path, user, { key: 'hostKey', example: 'ssh-ed25519 …', ...texts }]
    }
    case 'smb':
      return [
        host,
        port('445'),
        { key: 'share', label: t('target.share'), example: '' },
        path,
        user,
      ]
    case 's3':
      return [
        { key: 'endpoint', label: t('target.endpoint'), example: 'https://s3.example.com' },
        { key: 'region', label: t('target.region'), example: 'eu-central-1' },
        { key: 'bucket', label: t('target.bucket'), example: '' },
        path,
        { key: 'accessKeyId', label: t('target.access-key'), example: '' },
      ]
  }
}

/** Where a target is, and how to sign in there. */
@Component({
  selector: 'croft-location-fields',
  imports: [Check, Choice, PasswordField, TextField, TuiTextarea],
  host: { class: 'stack' },
  template: `
    @let it = draft();
    <croft-choice
      group="target-type"
      [label]="t('target.type')"
      [options]="types()"
      [value]="it.type"
      (valueChange)="edit({ type: $event })"
    />
    <div class="grid fields">
      @for (field of fields(); track field.key) {
        <croft-text-field
          [class.wide]="field.hint"
          [label]="field.label"
          [example]="field.example"
          [hint]="field.hint ?? ''"
          [value]="it[field.key]"
          (valueChange)="enter(field.key, $event)"
        />
      }
      @if (it.type === 'sftp') {
        <croft-check
          class="wide"
          [label]="t('target.uses-key')"
          [value]="it.usesKey"
          (valueChange)="edit({ usesKey: $event })"
        />
      }
      @if (it.type === 'sftp' && it.usesKey) {
        <tui-textfield class="wide">
          <label tuiLabel [for]="keyId">{{ t('target.private-key') }}</label>
          <textarea
            #key
            tuiTextarea
            spellcheck="false"
            autocomplete="off"
            [id]="keyId"
            [min]="3"
            [max]="6"
            [value]="it.privateKey"
            (input)="enter('privateKey', key.value)"
          ></textarea>
        </tui-textfield>
      } @else if (it.type !== 'folder') {
        <!-- Browsers ignore "off", and would fill in the server's own password. -->
        <croft-password-field
          autocomplete="new-password"
          [class.wide]="it.type === 'sftp'"
          [label]="t(it.type === 's3' ? 'target.secret-key' : 'target.credential')"
          [value]="it.credential"
          (valueChange)="enter('credential', $event)"
        />
      }
    </div>
  `,
  styles: `
    croft-choice.grid {
      --column: max(8.5rem, 40%);
    }
    .fields {
      --column: max(13rem, 40%);
    }
    .wide {
      grid-column: 1 / -1;
    }
  `,
})
export class LocationFields {
  readonly draft = model.required<Draft>()
  /** Whether backups are looked for there, and not sent there. */
  readonly existing = input(false, { transform: booleanAttribute })

  readonly #type = computed(() => this.draft().type)

  protected readonly t = t
  protected readonly keyId = tuiGenerateId()
  protected readonly fields = computed(() => fieldsOf(this.#type(), this.existing()))
  protected readonly types = computed(() =>
    TYPES.map((value) => ({ value, label: t(`target.${value}`) })),
  )

  protected edit(change: Partial<Draft>): void {
    this.draft.update((draft) => ({ ...draft, ...change }))
  }

  protected enter(key: TextKey, text: string): void {
    this.edit({ [key]: text })
  }
}
