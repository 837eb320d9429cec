/** Where things are inside a sandbox. The SDK fixes all but the last three. */
export const INSIDE = {
  javascript: '/usr/lib/startos/package',
  volumes: '/media/startos/volumes',
  assets: '/media/startos/assets',
  backup: '/media/startos/backup',
  images: '/media/startos/images',
  subcontainers: '/media/startos/subcontainers',
  helper: '/usr/bin/start-container',
  node: '/usr/bin/node',
  croft: '/usr/lib/croft',
  realRsync: '/usr/lib/croft/rsync',
  sockets: '/run/croft',
} as const
