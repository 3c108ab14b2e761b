import { showNotice, textOf } from './notice.ts';
import { announceValue } from './typing.ts';

const watches = new WeakMap<HTMLInputElement, AbortController>();

function sendsByGet(form: HTMLFormElement, submitter: HTMLElement | null): boolean {
  // A control named "getAttribute" would shadow the form's own.
  const method = submitter?.getAttribute('formmethod') ?? Element.prototype.getAttribute.call(form, 'method');
  return !/^(post|dialog)$/i.test(method ?? '');
}

/**
 * Most forms that name no method are sent by the page's script, so they are filled. If the browser
 * is about to send one by GET after all, this stops it and empties the input.
 */
export function keepOutOfUrl(input: HTMLInputElement, value: string): void {
  watches.get(input)?.abort();
  const watch = new AbortController();
  watches.set(input, watch);
  const { signal } = watch;

  const stop = (event: Event) => {
    event.preventDefault();
    input.value = '';
    announceValue(input);
    showNotice(textOf('fill_stoppedGet'));
  };

  // A submit event does not leave its shadow root.
  const root = input.getRootNode() === document ? window : input.getRootNode();
  const judge = (event: Event) => {
    const { form, name } = input;
    if (event.defaultPrevented || !form || event.target !== form || !name || !input.value.includes(value))
      return;
    const scripted = /^\s*javascript:/i.test(Element.prototype.getAttribute.call(form, 'action') ?? '');
    if (!scripted && sendsByGet(form, (event as SubmitEvent).submitter)) stop(event);
  };
  // Added while the event is on its way down, so that it runs after every handler of the page.
  root.addEventListener('submit', () => root.addEventListener('submit', judge, { once: true, signal }), {
    capture: true,
    signal,
  });

  // form.submit() fires no submit event, and a handler can keep one from bubbling.
  window.navigation?.addEventListener(
    'navigate',
    (event) => {
      const sent = new URL(event.destination.url).searchParams.getAll(input.name);
      if (sent.some((text) => text.includes(value))) stop(event);
    },
    { signal },
  );
}
