import { Component } from '@angular/core'
import { LogViewer } from '../../logs/log-viewer.ts'

@Component({
  selector: 'croft-server-logs',
  imports: [LogViewer],
  template: `<croft-log-viewer [packageId]="null" />`,
})
export default class ServerLogs {}
