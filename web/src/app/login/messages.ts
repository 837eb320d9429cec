import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'login.heading': {
    en: 'Sign in',
    de: 'Anmelden',
    es: 'Iniciar sesión',
    fr: 'Connexion',
    pl: 'Logowanie',
  },
  'login.description': {
    en: 'Enter the password of your server.',
    de: 'Geben Sie das Passwort Ihres Servers ein.',
    es: 'Introduzca la contraseña de su servidor.',
    fr: 'Saisissez le mot de passe de votre serveur.',
    pl: 'Wpisz hasło swojego serwera.',
  },
  'login.password': {
    en: 'Password',
    de: 'Passwort',
    es: 'Contraseña',
    fr: 'Mot de passe',
    pl: 'Hasło',
  },
  'login.code': {
    en: 'Code',
    de: 'Code',
    es: 'Código',
    fr: 'Code',
    pl: 'Kod',
  },
  'login.code-hint': {
    en: 'Enter the code from your authenticator app, or one of your recovery codes.',
    de: 'Geben Sie den Code aus Ihrer Authenticator-App oder einen Ihrer Wiederherstellungscodes ein.',
    es: 'Introduzca el código de su aplicación de autenticación o uno de sus códigos de recuperación.',
    fr: 'Saisissez le code de votre application d’authentification ou l’un de vos codes de secours.',
    pl: 'Wpisz kod z aplikacji uwierzytelniającej albo jeden z kodów odzyskiwania.',
  },
  'login.submit': {
    en: 'Sign in',
    de: 'Anmelden',
    es: 'Iniciar sesión',
    fr: 'Se connecter',
    pl: 'Zaloguj się',
  },
  'login.forgot': {
    en: 'Forgot the password?',
    de: 'Passwort vergessen?',
    es: '¿Olvidó la contraseña?',
    fr: 'Mot de passe oublié ?',
    pl: 'Nie pamiętasz hasła?',
  },
  'login.forgot-how': {
    en: 'Run this on the server itself. Your services and their data stay as they are.',
    de: 'Führen Sie dies auf dem Server selbst aus. Ihre Dienste und deren Daten bleiben unverändert.',
    es: 'Ejecute esto en el propio servidor. Sus servicios y sus datos no cambian.',
    fr: 'Lancez ceci sur le serveur lui-même. Vos services et leurs données restent intacts.',
    pl: 'Uruchom to na samym serwerze. Usługi i ich dane pozostaną bez zmian.',
  },
})
