import type account from './en/account.json';
import type admin from './en/admin.json';
import type binding from './en/binding.json';
import type choose from './en/choose.json';
import type common from './en/common.json';
import type edit from './en/edit.json';
import type fill from './en/fill.json';
import type gate from './en/gate.json';
import type guard from './en/guard.json';
import type identity from './en/identity.json';
import type manage from './en/manage.json';
import type overview from './en/overview.json';
import type page from './en/page.json';
import type passkey from './en/passkey.json';
import type popup from './en/popup.json';
import type rules from './en/rules.json';
import type save from './en/save.json';
import type sealed from './en/sealed.json';
import type selfcheck from './en/selfcheck.json';
import type unlock from './en/unlock.json';
import type vault from './en/vault.json';
import type ways from './en/ways.json';
import type welcome from './en/welcome.json';

/** The key of every text. English is the reference; a test holds the other languages to it. */
export type TextKey =
  | keyof typeof common
  | keyof typeof rules
  | keyof typeof vault
  | keyof typeof gate
  | keyof typeof account
  | keyof typeof unlock
  | keyof typeof popup
  | keyof typeof edit
  | keyof typeof page
  | keyof typeof fill
  | keyof typeof passkey
  | keyof typeof choose
  | keyof typeof save
  | keyof typeof identity
  | keyof typeof sealed
  | keyof typeof ways
  | keyof typeof guard
  | keyof typeof selfcheck
  | keyof typeof admin
  | keyof typeof manage
  | keyof typeof binding
  | keyof typeof overview
  | keyof typeof welcome;
