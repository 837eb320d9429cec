import { Component } from '@angular/core'
import { PageHeader } from '../ui/page-header.ts'

@Component({
  selector: 'croft-home',
  imports: [PageHeader],
  template: `<croft-page-header heading="Home" />`,
})
export default class Home {}
