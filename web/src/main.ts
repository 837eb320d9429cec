import { LiveApi } from './app/api/live-api.ts'
import { launch } from './app/launch.ts'
import { server } from './app/server.ts'

void launch(LiveApi, server)
