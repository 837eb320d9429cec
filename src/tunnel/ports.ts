export const DEFAULT_WG_PORT = 51820

/** Not 443, which is there to be forwarded. */
export const DEFAULT_HTTPS_PORT = 5960
