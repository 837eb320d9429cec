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
    en: 'Enter your server’s password.',
    de: 'Gib das Passwort deines Servers ein.',
    es: 'Introduce la contraseña de tu servidor.',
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
    de: 'Gib den Code aus deiner Authenticator-App oder einen deiner Wiederherstellungscodes ein.',
    es: 'Introduce el código de tu aplicación de autenticación o uno de tus códigos de recuperación.',
    fr: 'Saisissez le code de votre application d’authentification ou l’un de vos codes de récupération.',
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
    es: '¿Has olvidado la contraseña?',
    fr: 'Mot de passe oublié ?',
    pl: 'Nie pamiętasz hasła?',
  },
  'login.forgot-how': {
    en: 'Run this on the server itself. Your services and their data stay as they are.',
    de: 'Führe diesen Befehl auf dem Server selbst aus. Deine Dienste und ihre Daten bleiben unverändert.',
    es: 'Ejecuta esto en el propio servidor. Tus servicios y sus datos no cambian.',
    fr: 'Lancez ceci sur le serveur lui-même. Vos services et leurs données restent intacts.',
    pl: 'Uruchom to na samym serwerze. Usługi i ich dane pozostaną bez zmian.',
  },
})
