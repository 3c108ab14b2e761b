import { listen } from './browser-controls.ts';
import { type FieldKeeper, keepFields } from './fields.ts';
import { keepMarkup, type MaskingScope } from './markup.ts';
import { followMemberInput } from './member-input.ts';
import type { GuardNotice } from './notices.ts';
import { keepOwnWords, type SecretMatcher } from './secret-matcher.ts';
import { followTrees, isElement, type Tree } from './trees.ts';

/** Corrections in a row, with no task between them, after which the page is taken to undo each one. */
const CONTEST_ROUNDS = 20;
/** Above this many possible hosts, new shadow roots are looked for once a frame instead of at each check. */
const MANY_HOSTS = 500;
const EVENTS: (keyof WindowEventMap)[] = ['click', 'pointerdown', 'mousedown', 'keydown', 'input', 'change'];

interface DomWatcherOptions {
  username: string | undefined;
  onTree(tree: Tree): void;
  onNotice(notice: GuardNotice): void;
  signal: AbortSignal;
}

interface DomWatcher {
  keeper: FieldKeeper;
  /** Takes in a document, and checks it for the first time. In an `echo` no word counts as the page's own. */
  begin(document: Document, echo: boolean): void;
  /** Neutralises the value wherever it would be painted. `last`: nothing else runs before the paint. */
  check(last?: boolean): void;
}

/** Follows every change to a page, and checks it in the same task. */
export function watchDom(matcher: SecretMatcher, options: DomWatcherOptions): DomWatcher {
  const { signal } = options;
  const own = keepOwnWords(matcher);
  const member = followMemberInput(matcher, signal);
  /** Masked while out of sight. The member is told only if the page goes on to show them. */
  const unseen = new Set<Element>();
  let rounds = 0;
  let caught = false;
  let checking = false;
  let learning = false;

  function onCaught(element: Element): void {
    caught = true;
    if (element.localName === 'title' || element.checkVisibility()) options.onNotice('masked');
    else unseen.add(element);
  }

  const markup = keepMarkup(matcher, own, member, onCaught);
  const observer = new MutationObserver((records) => {
    note(records);
    check();
  });
  signal.addEventListener('abort', () => observer.disconnect());

  const trees = followTrees(
    (tree) => {
      observer.observe(tree, { subtree: true, childList: true, attributes: true, characterData: true });
      markup.noteText(tree);
      member.add(tree);
      listen(tree, EVENTS, checkAfterHandlers, signal);
      options.onTree(tree);
    },
    (element) => {
      for (const name of element.getAttributeNames()) markup.noteAttribute(element, name);
    },
  );
  const keeper = keepFields(matcher, {
    fields: trees.fields,
    member,
    isPagesOwn: (field) => field.value === options.username || own.has(field, field.value),
    onCorrected: () => (caught = true),
    onKept: () => options.onNotice('kept'),
  });

  function note(records: MutationRecord[]): void {
    for (const { type, target, addedNodes, attributeName } of records) {
      if (type !== 'attributes') markup.noteText(target);
      else if (isElement(target) && attributeName) markup.noteAttribute(target, attributeName);
      for (const node of addedNodes) if (node.isConnected) trees.add(node);
    }
  }

  // Microtasks wait until the stack is empty, so this never runs halfway through a fill or a render.
  const checkSoon = () => queueMicrotask(check);

  /** A listener that is added while an event is on its way runs after the page's own on that node. */
  function checkAfterHandlers(event: Event): void {
    const path = event.composedPath();
    for (const node of [path[0], path.at(-1)])
      node?.addEventListener(event.type, checkSoon, { once: true, signal });
  }

  function maskingScope(): MaskingScope {
    if (!matcher.ordinary) return 'anywhere';
    if (learning) return 'learn';
    const onLogin = [...trees.fields].some((field) => field.type === 'password' && field.isConnected);
    if (keeper.isSending()) return 'anywhere';
    return onLogin ? 'alone' : 'nowhere';
  }

  function check(last = false): void {
    if (signal.aborted || checking) return;
    checking = true;
    caught = false;
    try {
      if (last || trees.hostCount() <= MANY_HOSTS) trees.discover();
      const contested = rounds > CONTEST_ROUNDS;
      note(observer.takeRecords());
      keeper.check(contested);
      markup.check(maskingScope(), contested);
      for (const element of unseen) {
        if (element.isConnected && !element.checkVisibility()) continue;
        unseen.delete(element);
        if (element.isConnected) options.onNotice('masked');
      }
      const ownChanges = observer.takeRecords();
      note(ownChanges);
      if ((caught || ownChanges.length > 0) && rounds++ === 0) setTimeout(() => (rounds = 0));
    } finally {
      checking = false;
    }
  }

  return {
    keeper,
    check,
    begin(document, echo) {
      trees.add(document);
      learning = !echo;
      if (learning) for (const field of trees.fields) own.note(field, field.value);
      check();
      learning = false;
    },
  };
}
