import { launch } from '../app/launch.ts'
import { server } from '../app/server.ts'
import { tunnel } from '../app/tunnel/tunnel.ts'
import { MockApi } from './mock-api.ts'
import { MockTunnelApi } from './tunnel/mock-api.ts'

if (new URLSearchParams(location.search).has('tunnel')) void launch(MockTunnelApi, tunnel)
else void launch(MockApi, server)
