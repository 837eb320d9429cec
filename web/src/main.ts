import { LiveApi } from './app/api/live-api.ts'
import { launch } from './app/launch.ts'
import { server } from './app/server.ts'

// One build holds both interfaces, and whoever serves the page has written into it which it is.
if (document.querySelector('croft-app[data-interface=tunnel]')) {
  void import('./app/tunnel/tunnel.ts').then(({ tunnel }) => launch(LiveApi, tunnel))
} else {
  void launch(LiveApi, server)
}
