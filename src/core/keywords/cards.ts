/** What the label or name of a payment field says it is for. */
export const CARD_KEYWORDS = {
  code: `_cv[vcn] _csc_ _cid_ security-(code|number) card-(code|verif) cryptogram prüf(nummer|ziffer)
    sicherheitscode (código|codice|code)-d[ei]-(segur|sicur|sécur) beveiligingscode セキュリティ 安全码`,
  cardholderName: `holder name-on (card|cc)-(name|owner) inhaber titula kaarthouder владел 名義 持卡人`,
  monthAndYear: `_(mm|aa|kk|hh|bb|мм|μμ)-(yy|jj|rr|gg|vv|tt|гг|рр|εε) _mm-aa _(yy|aa|jj|ee)+-(mm|hh)_ month-year
    year-month 月-年 年-月`,
  expMonth: 'month _mm_ monat _mois_ _mes_ _mese_ maand месяц 月',
  expYear: 'year _yy _jahr année _año_ _anno_ _jaar _год 年',
  expiry:
    'expir _exp_ valid-(thru|until) gültig ablauf caducidad vencim validade scadenza verval срок 有効期限 有效期',
  brand: '(card|cc)-(type|brand)',
  number: `(card|cc)-(num|no_) _pan_ (credit|debit)-card_ kartennummer kaartnummer
    n[uú]mero-(d[eoia]-)?(la-)?(cart|tarjeta) номер-карты カード番号 卡号 卡號 카드-번호`,
  notACard: 'gift loyalty reward voucher birth _dob_ phone _(dd|tt)_ _jj-mm-aa',
};
