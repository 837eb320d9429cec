import { provideBrowserGlobalErrorListeners, Sanitizer, signal, type Type } from '@angular/core'
import { bootstrapApplication } from '@angular/platform-browser'
import {
  provideRouter,
  withComponentInputBinding,
  withInMemoryScrolling,
  withNavigationErrorHandler,
  withRouterConfig,
  type Routes,
} from '@angular/router'
import { provideTaiga, tuiAssetsPathProvider, tuiTextfieldOptionsProvider } from '@taiga-ui/core'
import { Api } from './api/api.ts'
import { LiveState } from './api/live-state.ts'
import { App } from './app.ts'
import { provideLanguage } from './i18n/language.ts'
import { reloadForMissingCode } from './session/missing-code.ts'
import { TextOnly } from './ui/text-only.ts'

/** What sets the server's interface and the tunnel's apart. */
export interface WebInterface {
  state: Type<LiveState>
  /** The session's phase chooses the page, and the address stays: a link works after signing in. */
  routes: Routes
}

/** Starts an interface on one of the implementations of the API. */
export async function launch(api: Type<Api>, { state, routes }: WebInterface): Promise<void> {
  await bootstrapApplication(App, {
    providers: [
      { provide: Api, useClass: api },
      { provide: LiveState, useExisting: state },
      { provide: Sanitizer, useValue: new TextOnly() },
      provideBrowserGlobalErrorListeners(),
      provideRouter(
        routes,
        withComponentInputBinding(),
        withRouterConfig({ paramsInheritanceStrategy: 'always' }),
        withInMemoryScrolling({ scrollPositionRestoration: 'enabled' }),
        withNavigationErrorHandler(reloadForMissingCode),
      ),
      // Its font scaling writes HTML into a frame, which the page's policy forbids.
      provideTaiga({ scrollbars: 'native', fontScaling: false }),
      tuiAssetsPathProvider('icons'),
      tuiTextfieldOptionsProvider({ cleaner: signal(false) }),
      provideLanguage(),
    ],
  })
}
