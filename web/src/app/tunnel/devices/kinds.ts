export const KIND_ICONS = { server: '@tui.server', client: '@tui.smartphone' } as const
