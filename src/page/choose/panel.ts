// The small window in the page that says which box to click next.

// In a small frame it has to lie over the boxes, so they show through it and take its clicks.
const STYLE = `
:host{all:initial!important;position:fixed!important;inset:auto 12px 12px auto!important;z-index:2147483647!important;
pointer-events:none!important}
div{box-sizing:border-box;width:min(340px,100vw - 24px);padding:12px 14px;border:1px solid #64748b;border-radius:8px;
background:#0b1220d0;color:#fff;font:14px/1.45 system-ui,sans-serif;box-shadow:0 4px 16px #0005}
p{margin:4px 0 10px}
button{margin-inline-end:8px;padding:4px 12px;border:1px solid #94a3b8;border-radius:6px;background:none;color:inherit;
font:inherit;cursor:pointer;pointer-events:auto}
button:focus-visible{outline:2px solid #5eead4;outline-offset:2px}`;

export interface Panel {
  host: HTMLElement;
  /** `next` is the text of the button that moves on. */
  show(text: string, next: string): void;
}

interface PanelOptions {
  title: string;
  cancel: string;
  onNext(): void;
  onCancel(): void;
  /** The panel goes when it aborts. */
  signal: AbortSignal;
}

export function openPanel({ title, cancel, onNext, onCancel, signal }: PanelOptions): Panel {
  const make = <Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    more: Partial<HTMLElementTagNameMap[Tag]>,
  ) => Object.assign(document.createElement(tag), more);
  const [status, next, stop] = [
    make('p', { role: 'status' }),
    make('button', {}),
    make('button', { textContent: cancel }),
  ];
  next.addEventListener('click', onNext);
  stop.addEventListener('click', onCancel);
  const frame = make('div', { role: 'dialog', ariaLabel: title });
  frame.append(make('strong', { textContent: title }), status, next, stop);

  const host = Object.assign(document.createElement('keyveil-panel'), { popover: 'manual' });
  const root = host.attachShadow({ mode: 'open' });
  // A page's content security policy can forbid a style element, but not a constructed sheet.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  root.adoptedStyleSheets.push(sheet);
  root.append(frame);
  // Outside a modal dialog the panel would be inert.
  (document.querySelector('dialog:modal') ?? document.documentElement).append(host);
  host.showPopover();
  signal.addEventListener('abort', () => host.remove());
  return {
    host,
    show(text, label) {
      status.textContent = text;
      next.textContent = label;
    },
  };
}
