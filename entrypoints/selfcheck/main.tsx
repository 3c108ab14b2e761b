import { t } from '../../src/locales/t.ts';
import { SelfCheck } from '../../src/ui/selfcheck/SelfCheck.tsx';
import { mount } from '../../src/ui/shared/mount.ts';

document.title = t('selfcheck_title');
mount(
  <main class="selfcheck-page stack">
    <h1>{t('selfcheck_title')}</h1>
    <SelfCheck />
  </main>,
);
