import { Component, inject } from '@angular/core'
import { LogViewer } from '../../logs/log-viewer.ts'
import { CurrentService } from '../current-service.ts'

@Component({
  selector: 'croft-service-logs',
  imports: [LogViewer],
  template: `<croft-log-viewer [packageId]="id" />`,
})
export default class LogsTab {
  protected readonly id = inject(CurrentService).id()
}
