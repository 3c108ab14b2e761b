import { type ComponentChild, render } from 'preact';
import { onUnexpectedError } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';
import { send } from './send.ts';
import { addToastRegion } from './toast.ts';
import './base.css';

/** Starts an extension page in its `<div id="app">`, with the shared styles and the language of its texts. */
export function mount(app: ComponentChild): void {
  document.documentElement.lang = t('popup_language');
  onUnexpectedError((trace) => send('errors.note', trace).catch(() => {}));
  addToastRegion();
  render(app, document.getElementById('app') ?? document.body);
}
