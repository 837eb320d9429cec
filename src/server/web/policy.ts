/** For all but the page itself: an answer that a browser takes for a document can do nothing. */
export const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
}

/** The page runs its own files alone, and talks to its own server alone. */
export function pagePolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    // Angular adds each component's styles as an element, and gives it the nonce.
    `style-src 'self' 'nonce-${nonce}'`,
    // Some of Taiga's components have a fixed `style`. A package can supply no attribute.
    "style-src-attr 'unsafe-inline'",
    // Packages' icons are data URLs. In an image, an SVG runs no script and loads nothing.
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'self'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ')
}
