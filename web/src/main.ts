import { LiveApi } from './app/api/live-api.ts'
import { launch } from './app/launch.ts'

void launch(LiveApi)
