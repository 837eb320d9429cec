import { DestroyRef, inject } from '@angular/core'
import { takeUntilDestroyed } from '@angular/core/rxjs-interop'
import { NavigationStart, Router } from '@angular/router'
import { Feedback } from './feedback.ts'
import type { Question } from './popups.ts'

/** While the calling component is shown, going to another page or closing this one asks first. */
export function askBeforeLeaving(question: () => Question): void {
  const router = inject(Router)
  const feedback = inject(Feedback)
  let agreedTo: string | null = null

  router.events.pipe(takeUntilDestroyed()).subscribe((event) => {
    // To the same address goes a session that has ended, and that cannot be refused.
    if (!(event instanceof NavigationStart) || [router.url, agreedTo].includes(event.url)) return
    router.currentNavigation()?.abort()
    void feedback.confirm(question()).then(async (yes) => {
      if (yes) await router.navigateByUrl((agreedTo = event.url))
    })
  })

  const warn = (event: Event): void => event.preventDefault()
  addEventListener('beforeunload', warn)
  inject(DestroyRef).onDestroy(() => removeEventListener('beforeunload', warn))
}
