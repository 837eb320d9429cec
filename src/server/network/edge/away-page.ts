import { hash } from 'node:crypto'
import { currentLocale, languageOf } from '../../../core/i18n/locale.ts'
import { t } from './messages.ts'

const STYLE = `
:root { color-scheme: light dark; }
body { display: grid; place-items: center; min-height: 100dvh; margin: 0; text-align: center;
  font: 1rem/1.55 system-ui, sans-serif;
  color: light-dark(#1d241e, #e6ebe4); background: light-dark(#f6f7f3, #151915); }
main { max-width: 28rem; padding: 1.5rem; }
main::before { content: ''; display: block; width: 2rem; height: 2rem; margin: 0 auto 1.5rem;
  border: 0.2rem solid #8884; border-top-color: #37a05b; border-radius: 50%; }
h1 { margin: 0; font-size: 1.6rem; line-height: 1.25; letter-spacing: -0.02em; }
p { color: light-dark(#525c53, #a9b4a8); }
@media (prefers-reduced-motion: no-preference) { main::before { animation: turn 1.2s linear infinite; } }
@keyframes turn { to { rotate: 1turn; } }
`

// Not a refresh header, which would start a screen reader over every few seconds.
const SCRIPT = `
const look = () => fetch('/', { method: 'HEAD' }).then((answer) => answer.ok, () => false)
  .then((isBack) => (isBack ? location.reload() : setTimeout(look, 2000)))
look()
`

/** What the edge answers on the admin ports while there is no daemon. It leaves by itself. */
export function awayPage(): string {
  const policy = [
    "default-src 'none'",
    `style-src 'sha256-${hash('sha256', STYLE, 'base64')}'`,
    `script-src 'sha256-${hash('sha256', SCRIPT, 'base64')}'`,
    "connect-src 'self'",
    'img-src data:',
  ]
  return `<!doctype html>
<html lang="${languageOf(currentLocale())}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="${policy.join('; ')}">
<title>${t('edge.away')}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<main>
<h1>${t('edge.away')}</h1>
<p>${t('edge.away-retrying')}</p>
<p>${t('edge.away-remedy')}</p>
</main>
<script>${SCRIPT}</script>
</html>
`
}
