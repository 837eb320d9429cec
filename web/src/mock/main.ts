import { launch } from '../app/launch.ts'
import { server } from '../app/server.ts'
import { MockApi } from './mock-api.ts'

void launch(MockApi, server)
