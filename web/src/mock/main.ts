import { launch } from '../app/launch.ts'
import { MockApi } from './mock-api.ts'

void launch(MockApi)
