import { loginForm } from './login.ts';

/** One way in which sites show a password. */
export interface EyeButton {
  /** The body of the button's click handler. `field` is the password input, and `out` an empty element. */
  click: string;
  html?: string;
  setup?: string;
}

const twin = '<input id="twin" aria-label="Shown">';
const copy = "$('twin').value = field.value";
const shadow = (mode: string, inner: string) =>
  `const root = out.attachShadow({ mode: '${mode}' }); root.innerHTML = '${inner}';`;

export const eyeButtons: Record<string, EyeButton> = {
  'changes the type': { click: "field.type = 'text'" },
  'removes the type': { click: "field.removeAttribute('type')" },
  'sets the type in every frame': {
    click: "(function again() { field.type = 'text'; requestAnimationFrame(again); })()",
  },
  'undoes each correction of the type': {
    setup: `let shown = false;
      new MutationObserver(() => { if (shown && field.type !== 'text') field.type = 'text'; })
        .observe(field, { attributes: true });`,
    click: "shown = !shown; field.type = shown ? 'text' : 'password'",
  },
  'replaces the input': {
    click: `field.replaceWith(Object.assign(document.createElement('input'),
      { id: 'password', name: 'password', value: field.value }))`,
  },
  'fills a twin input': { html: twin, click: copy },
  'fills a twin from a timer': { html: twin, click: `setTimeout(() => { ${copy} }, 30)` },
  'fills a twin after an await': { html: twin, click: `await fetch('/nothing'); ${copy}` },
  'fills a twin from an animation frame': { html: twin, click: `requestAnimationFrame(() => { ${copy} })` },
  'shows a twin that was kept in step': {
    html: `<style>#twin { display: none }</style>${twin}`,
    setup: `field.addEventListener('input', () => { ${copy} })`,
    click: "document.styleSheets[0].deleteRule(0); field.style.display = 'none'",
  },
  'fills a textarea': { html: '<textarea id="twin"></textarea>', click: copy },
  'shows a textarea that was kept in step': {
    html: '<style>#twin { display: none }</style><textarea id="twin"></textarea>',
    setup: `field.addEventListener('input', () => { ${copy} })`,
    click: 'document.styleSheets[0].deleteRule(0)',
  },
  'writes a span': { click: "out.textContent = 'Your password is ' + field.value" },
  'writes a span for each letter': {
    click: `for (const letter of field.value)
      out.append(Object.assign(document.createElement('b'), { textContent: letter }), ' ')`,
  },
  'undoes each correction of a span': {
    setup: `let text = '';
      new MutationObserver(() => { if (out.textContent !== text) out.textContent = text; })
        .observe(out, { childList: true, characterData: true, subtree: true });`,
    click: "out.textContent = text = text ? '' : field.value",
  },
  'writes a placeholder': { html: twin, click: "$('twin').placeholder = field.value" },
  'writes a tooltip': { click: 'field.title = field.value' },
  'writes an attribute that CSS shows': {
    html: '<style>#out::after { content: attr(data-shown) }</style>',
    click: 'out.dataset.shown = field.value',
  },
  'writes a CSS variable': {
    html: '<style>#out::after { content: var(--shown) }</style>',
    click: "out.style.setProperty('--shown', JSON.stringify(field.value))",
  },
  'has CSS show the attribute of a web component': {
    html: '<style>.shown x-field::after { content: attr(value) }</style><x-field id="part">.</x-field>',
    setup: "field.addEventListener('input', () => $('part').setAttribute('value', field.value))",
    click: "document.body.className = 'shown'",
  },
  'writes the title of the tab': { click: 'document.title = field.value' },
  'unmasks a twin that CSS masked': {
    html: '<input id="twin" aria-label="Shown" style="-webkit-text-security: disc">',
    click: `${copy}; for (const each of [field, $('twin')])
      each.style.setProperty('-webkit-text-security', 'none', 'important')`,
  },
  'writes into an open shadow root': {
    setup: shadow('open', '<span></span>'),
    click: 'root.firstChild.textContent = field.value',
  },
  'fills a twin in a closed shadow root': {
    setup: shadow('closed', '<input>'),
    click: 'root.firstChild.value = field.value',
  },
  'attaches a closed shadow root later': {
    click: `setTimeout(() => { ${shadow('closed', '<span></span>')} root.firstChild.append(field.value); }, 30)`,
  },
  'writes into a frame': {
    html: '<iframe id="frame" src="/blank"></iframe>',
    click: "$('frame').contentDocument.body.append(field.value)",
  },
  'writes into a closed shadow root in a frame': {
    html: '<iframe id="frame" src="/blank"></iframe>',
    click: "$('frame').contentDocument.body.attachShadow({ mode: 'closed' }).append(field.value)",
  },
  'posts it to a frame of the same site': {
    html: '<iframe id="frame"></iframe>',
    setup: "$('frame').src = location.origin.replace('www.', 'other.') + '/blank'",
    click: "$('frame').contentWindow.postMessage(field.value, '*')",
  },
};

/** The body of the page in a frame, which shows what it is sent. */
export const FRAME_BODY = '<script>onmessage = ({ data }) => document.body.append(data)</script>.';

export function eyePage({ click, html = '', setup = '' }: EyeButton, action: string): string {
  return `${loginForm(action, '<button type="button" id="eye">Show password</button>')}
    <p><span id="out" style="display: inline-block; min-width: 1em"></span></p>${html}
    <script>
      const [field, out] = [$('password'), $('out')];
      ${setup};
      $('eye').onclick = async () => { ${click} };
    </script>`;
}

/** A controlled input whose state stays "shown". With `remount` React makes a new input for it. */
export const REACT_LOGIN = `
  import { useState } from 'react';
  import { createRoot } from 'react-dom/client';
  const app = document.getElementById('app');
  function Login() {
    const [username, setUsername] = useState('');
    const [password, setPassword] = useState('');
    const [shown, setShown] = useState(false);
    const submit = (event) => {
      event.preventDefault();
      fetch(app.dataset.action, { method: 'POST', body: new URLSearchParams({ username, password }) });
    };
    return <form method="post" onSubmit={submit}>
      <input id="username" aria-label="Username" value={username} onChange={(e) => setUsername(e.target.value)} />
      <input id="password" aria-label="Password" key={'remount' in app.dataset && shown}
        type={shown ? 'text' : 'password'} value={password} onChange={(e) => setPassword(e.target.value)} />
      <button type="button" id="eye" onClick={() => setShown(!shown)}>Show password</button>
      <button id="submit">Sign in</button>
      <output id="length">{password.length}</output>
    </form>;
  }
  createRoot(app).render(<Login />);`;
