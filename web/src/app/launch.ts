import { provideBrowserGlobalErrorListeners, Sanitizer, signal, type Type } from '@angular/core'
import { bootstrapApplication } from '@angular/platform-browser'
import {
  provideRouter,
  withComponentInputBinding,
  withInMemoryScrolling,
  withNavigationErrorHandler,
  withRouterConfig,
} from '@angular/router'
import { provideTaiga, tuiAssetsPathProvider, tuiTextfieldOptionsProvider } from '@taiga-ui/core'
import { Api } from './api/api.ts'
import { App } from './app.ts'
import { provideLanguage } from './i18n/language.ts'
import { routes } from './routes.ts'
import { reloadForMissingCode } from './session/missing-code.ts'
import { TextOnly } from './ui/text-only.ts'

/** Starts the interface on one of the implementations of the API. */
export async function launch(api: Type<Api>): Promise<void> {
  await bootstrapApplication(App, {
    providers: [
      { provide: Api, useClass: api },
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
