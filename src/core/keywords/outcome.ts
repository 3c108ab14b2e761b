import { anyOf } from './words.ts';

/** What a page's heading or alert says became of a form that was sent. */
export const OUTCOME = {
  refusal:
    anyOf(`wrong incorrec invalid _fail denied unauthori _bad_ mismatch (not|n-t)-(match|correct|valid|recogni)
    too-(short|common|similar|weak|many) try-again _error_ onjuist ongeldig mislukt verkeerd niet-overeen falsch ungültig
    fehlgeschlagen fehler _errat _erron échec erreur felaktig nieprawidłow неверн неправильн ошибка
    错误 錯誤 失败 失敗 間違 正しくありません 잘못 실패`),

  success:
    anyOf(`success changed updated _saved gewijzigd bijgewerkt opgeslagen geändert aktualisiert gespeichert
    modifié mis-à-jour actualizad cambiad alterad aggiornat ändrat zmienion изменён успешно 成功 変更しました 변경되`),

  /** Beside the words for a password and a login, which a refusal of one also uses. */
  credentials: anyOf('credential unauthori access-denied inloggegevens zugangsdaten identifiant credencia'),
};
