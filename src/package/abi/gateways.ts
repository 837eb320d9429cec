export const LOOPBACK_GATEWAY = 'lo'

/** The gateway under which packages look for each other, whatever the real link is called. */
export const SANDBOX_GATEWAY = 'lxcbr0'
