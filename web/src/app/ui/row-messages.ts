import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'row.edit-named': {
    en: 'Edit %{name}',
    de: '%{name} bearbeiten',
    es: 'Editar %{name}',
    fr: 'Modifier %{name}',
    pl: 'Edytuj %{name}',
  },
  'row.remove-named': {
    en: 'Remove %{name}',
    de: '%{name} entfernen',
    es: 'Quitar %{name}',
    fr: 'Retirer %{name}',
    pl: 'Usuń %{name}',
  },
})
