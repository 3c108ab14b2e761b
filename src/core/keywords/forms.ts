/** What a form's button, heading, links or address say it is for. */
export const FORM_KEYWORDS = {
  login: `_log-[io]n sign-[io]n authenticat unlock anmeld einloggen connexion connecter identifi iniciar ingres
    _acce[ds] _entrar? inloggen aanmelden logga-in logg?-inn?d?_ kirjaudu zaloguj logowanie přihl prihl belép bejelentkez
    autentific giriş oturum prijav _masuk đăng-nhập войти вход увійти вхід σύνδεσ είσοδ התחבר כניסה دخول ورود
    लॉग เข้าสู่ระบบ ログイン サインイン 登录 登入 로그인`,

  signUp: `sign-up register(?!ed) registr(?!ad|iert|ato) _join_ enrol create get-started new-(account|customer|user|member) erstellen inscri
    créer _crear? cadastr _criar iscriv aanmaken _skapa opret rekisteröi rejestr załóż regisztr înregistr kayıt
    üye-ol daftar đăng-ký регистр(?!ированн) реєстр создать εγγραφ הרשמ إنشاء ثبت-نام สมัคร 新規 会員登録 登録する 注册 註冊 가입`,

  reset: `reset (set|save|change|update|new)-(your-|new-|a-)*password zurücksetzen réinitialis restablec redefin
    reimposta сброс 再設定 重置 재설정`,

  /** Found beside a login, and hardly anywhere else. */
  loginAid: `forg[oe]t _lost_ remember (stay|keep-me)-(signed|logged) vergessen angemeldet oubli souvenir olvid
    recordar esquec lembr dimentic ricorda vergeten onthoud glömt glemt unohd pamiętam zapomn zapom elfelejt unuttum
    _lupa_ _quên забыл запомнить забули ξεχάσ שכחת نسيت فراموش ลืม 忘 记住 記住 찾기`,

  notLogin: `newsletter subscri abonn suscri contact feedback comment checkout shipping billing survey forg[oe]t
    recover _reset invite подпис 订阅 購読`,

  /** A button that stores what the form holds. */
  save: `_save apply update _add_ create _test speichern übernehmen hinzufüg enregistr ajouter guardar añadir _salva
    opslaan toevoegen _spara_ zapisz сохран добав 保存 追加 添加 저장`,

  settings: `setting configur preferenc (add|new|edit)-(a-)?(new-)?user einstellung paramètre instelling impostazion настройк 設定 设置 설정`,

  /** A button or heading of a form in which a member changes their own details. */
  edit: `change _edit delete profile? (your|my|personal|account|contact)-(detail|info|data) ändern bearbeiten modifi cambia
    _alterar wijzig gegevens _ändra _zmień измен 変更 修改 변경`,

  proceed: `_next continu submit verif confirm _ok_ _go_ _enter_ _send weiter suivant valider siguiente enviar avanti
    próxim volgende verder nästa dalej далее продолжить 次へ 下一步 다음 확인`,

  /** A button that must not be pressed to submit a login. */
  sideAction: `show hide reveal toggle visib _eye cancel _back_ close clear _help resend passkey _sso_ _with_ google
    facebook _apple github microsoft anzeigen abbrechen afficher annuler mostrar tonen annuleren показать 表示 显示`,
};
