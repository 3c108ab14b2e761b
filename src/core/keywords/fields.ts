/** What a field's label or name says it is for. */
export const FIELD_KEYWORDS = {
  password: `pass-(word|wort|wd|phrase|code|ord) _pass_ pwd _pw_ _psw kennwort wachtwoord mot-de-passe _mdp_
    contrase[nñ] _clave_ _senha palavra-(passe|chave) lösenord adgangskode kodeord salasana hasło hasła _hesl[oa]
    jelsz _parol şifre lozink _geslo slaptažod _sandi mật-khẩu парол лозинк κωδικ.{1,3}πρ συνθηματ סיסמ
    مرور كلمة-السر گذرواژه पासवर्ड รหัสผ่าน パスワード 密码 密碼 口令 비밀-번호 암호`,

  current: `current _cur+_ _old existing previous _alte aktuell bisherig actu[ae]l ancien anterior antig atual
    attuale vecchi huidig _oude? nuvarande nåværende nuværende gam+[ae]?l nykyinen vanha obecn _star[eáa]_ současn
    jelenlegi _régi_ mevcut _eski_ _lama_ saat-ini hiện-tại текущ стар поточн τρέχ נוכחי الحالي فعلی ปัจจุบัน
    現在 当前 當前 目前 旧 舊 原密 현재 기존`,

  fresh: `_new(_|p) creat[ei] choose _set_ desired _neue wählen nouve choisi _nuev[ao] _crea _nuov[ao] scegli
    _nov[aoéáy] _criar? _nieuw _kies _nyt*_ _uusi _now[eay] _új_ _yeni _nou[aă]_ _baru_ _mới_ _нов придума _νέο
    חדש جديد جدید ใหม่ 新しい 新パ 新規パ 新密 新的 设置 設定 _새`,

  repeat: `confirm _conf_ repe[ati] again _re-(type|enter|pass|pwd) verif bestätig wiederhol erneut conferm ripeti
    bevestig herhaal bekr[äe]ft bekræft gjenta vahvista uudelleen powtórz potwierd potvr znovu megerős _újra tekrar
    ulang konfirm nhập-lại xác-nhận повтор подтвер підтверд еще-раз επιβεβ אימות تأكيد تکرار ยืนยัน
    確認 确认 再入力 再次 重复 확인`,

  username: `user _usr _uname _uid_ log-[io]n sign-in account _acct member customer client identif _id_ _nick
    _alias handle benutzer nutzer kennung kunden anmelde utilisateur courriel pseudo _usu utente utilizador gebruiker
    inlog använd bruker bruger käyttäj tunnus użytkown uživatel felhasznál utilizator kullan korisn pengguna
    đăng-nhập tài-khoản логин логін пользовател користувач потребител χρήστ משתמש مستخدم کاربر उपयोगकर्ता ผู้ใช้
    ユーザ ログイン アカウント 会員 用户 用戶 账号 帐号 帳號 账户 使用者 아이디 사용자 _cpf_ _dni_ _nif_ _rut_
    contract 契約 お客様 (código|codice|code)-d[ei]?-ac+es access-code employee _staff personnel student matric
    mitarbeiter medewerker`,

  /** Of several ids in one login, the user's own. The others name a customer, an office or the like. */
  ownName: `user log-[io]n benutzer gebruiker utilisateur _usu utente utilizador använd bruker bruger käyttäj użytkown
    uživatel kullan логин пользовател ユーザ 用户 用戶 아이디`,

  email: `mail correo e-post sähköposti почт пошт דוא بريد ایمیل ईमेल อีเมล メール 邮箱 郵箱 郵件 信箱 이메일`,

  phone: `phone mobil _tel_ telefo celular телефон 電話 携帯 手机 手機 전화 휴대폰`,

  /** Asked for beside a username, and easily taken for one. */
  tenant: `compan organi[sz] _org_ tenant _corp domain realm workspace branch server database firm mandant
    société entreprise empresa azienda bedrijf компани организац 会社 企業 企业 公司 店番 회사 optional description`,

  personal: `(first|last|full|given|family|middle|real)-name surname _[fl]name birth _dob_ _zip post-(al|code) street
    _city_ vorname nachname geburt prénom apellido cognome sobrenome voornaam achternaam nazwisko фамили 氏名 姓 生年月日`,

  search: `search _query_ _q_ keyword _such recherch _busca pesquis _cerca _zoek _sök szukaj hled поиск пошук
    بحث 検索 搜索 搜尋 검색`,

  captcha: `captcha kaptcha _(image|picture|imagen?|bild)_ you-(see|hear) (check|valid.*|verify|img|rand)-code
    картинк капча 画像 验证码 驗證碼 보안-문자 자동-입력`,

  /** There for robots or for the browser's own filling, and hidden from people. */
  honeypot: 'honey-pot leave-(this|it|blank|empty) fake dummy decoy prevent-auto',

  oneTimeCode: `(_[th]?otp|one-time|_sms|single-use)(-pass[^_]*)? _2-fa_ _[mt]fa_ (two|2|second|multi)-(factor|step)
    authenticator (verif[^_]*|auth[^_]*|confirmation|login)-code digit-code _m?tan_ einmal[^_]* bestätigungscode
    (code|código|codice)-(de|di)?-(v[eé]rifi|confirm) usage-unique eenmalig[^_]* engångs[^_]* jednorazow
    одноразов[^_]*(_пароль)? код-(подтвержд|из) ワンタイム(パスワード)? 認証コード 確認コード 验证码 驗證碼 动态(密码|口令)
    인증-(번호|코드)`,

  /** Part of the settings by which the site itself signs in somewhere else. */
  service: 'smtp _imap _pop-3 _wi-fi _wlan _wpa _psk_ _ssid pre-shared webhook proxy _bind_ _port_',

  /** Often typed into a masked box, and never the account's password. */
  otherSecret: `_cv[vcn] _csc_ _ccv card-(verif|security|code) cryptogram prüf(nummer|ziffer) _ssn social-security
    _itin_ _tin-\\d tax-(id|payer) routing (_pass[^_]*-|_pwd?-)?(_hint|answer|question|reminder)(-for-(your-|the-)?pass[^_]*)?
    maiden memorable antwort réponse respuesta risposta ответ 答案 答え
    api-(key|token|secret) (client|webhook)-secret (secret|access|private|licen[cs]e)-key gift-card voucher coupon birth`,

  /** A login's password at a bank or a library, and something else anywhere else. */
  pin: '_pin _nip_ пин 暗証',

  /** As `pin`, but only beside a username: alone, it is a second step's code. */
  code: '_code_ código codice _kod _код token passcode コード 코드',

  /** What a hardware token shows, alone or after a PIN. Some sites call their password a passcode too. */
  passcode: 'pass-code token secur-id _rsa_ yubi digipass',

  /** A code that is not for signing in. */
  otherCode: `promo discount coupon gift referral invit _zip post country _area_ recovery backup captcha _card _bank
    _sort_ _store _shop _site_ _office school dealer agen[ct] partner _unit_ operator vendor supplier
    merchant department location product`,

  /** Masked by some sites, like the password beside it. */
  accountNumber: '(card|account)-(num|no_) _iban_',
};
