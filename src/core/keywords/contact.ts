/** What the label or name of a box in an address or contact form says it is for. Tried in this order. */
export const CONTACT_KEYWORDS = {
  email: 'e-mail _mail_ courriel correo e-post sähköposti почта メール 邮箱 郵箱 이메일',
  phone: 'phone mobil _tel_ _cell telefo téléphone celular móvil телефон 電話 电话 手机 전화',
  postalCode: `_zip post(al)?-code _postal_ _plz_ postleitzahl (code|código)-postal _cap_ _cep_ postnum kod-pocztowy
    индекс 郵便番号 邮编 邮政编码 우편-번호`,
  company:
    'compan organi[sz]ati business-name employer firma bedrijf entreprise société empresa azienda компания 会社 公司 회사',
  country: '_country _land_ _pays_ _país_ _paese_ nazione _kraj_ страна 国家 _国_ 국가',
  city: '_city _town_ locality suburb _ort_ _stadt wohnort (woon)?plaats_ _stad_ _ville_ ciudad localidad cidade _città _comune_ miasto город 市区町村 城市',
  state: '_state_ provinc _region_ _county_ bundesland _estado_ область 都道府県 省',
  streetAndNumber: '(straat|stra(ss|ß)e|street)-(en|und|and)?-(huis|haus|house)-n',
  houseNumber: '(house|street|building)-(number|no_|nr_) (huis|haus)-(nummer|nr) civico',
  address3: '(addr(ess)?|street|line)-3',
  address2:
    '(addr(ess)?|street|line|adres+e?|regel)-2 _apt_ apartment _suite_ _unit_ toevoeging zusatz complément complemento 建物',
  address1:
    '_addr street _adres anschrift _stra(ss|ß)e straat _rue_ dirección _calle_ endereço indirizzo _ulica адрес 住所 番地 地址 주소',
  username: 'user-name gebruikersnaam benutzername nom-d-utilisateur nombre-de-usuario',
  fullName:
    'full-name first-(and)?-last voor-en-achternaam vor-und-nachname volledige-naam nom-complet nombre-completo 氏名 姓名 фио',
  middleName: 'middle-(name|initial)',
  firstName: '(first|given|fore)-name _first_ _f-name vorname voornaam prénom förnamn _imię _имя_ _名_',
  lastName:
    '(last|family)-name _last_ surname _l-name nachname achternaam nom-de-famille apellido cognome sobrenome efternamn nazwisko фамилия _姓_',
  title: 'salutation honorific anrede aanhef civilité',
  /** The whole name, or its other half beside a box for one half. */
  name: '_name_ _naam_ _nom_ _nombre_ _nome_ 名前 이름',
};

/** A box that may use one of those words, and asks for something else. */
export const NOT_CONTACT = `search _such _zoek captcha coupon promo gift discount _card _cc_ holder name-on birth maiden _ip_ _url_ _web
  _ext_ extension _fax (country|area|dial(ing)?)-code (file|project|product|pet|nick|display|domain|host)-name
  subject message comment instruction _tax _vat_ _btw_ _kvk_ _size_ job-title honey-pot leave-(this|blank|empty)`;
