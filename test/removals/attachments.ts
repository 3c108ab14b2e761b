const test = 'test/unit/background/attachments.test.ts';

export default [
  {
    name: 'attachment: its MAC is checked',
    file: 'src/core/crypto/attachment.ts',
    find: "throw new CryptoFault('wrong MAC');",
    replace: 'void 0;',
    test,
    title: 'changed, cut short or swapped',
  },
  {
    name: 'attachment: it comes over https',
    file: 'src/core/server/attachment.ts',
    find: "throw new Problem('popup_attachmentAddress');",
    replace: 'void 0;',
    test,
    title: 'without https',
  },
  {
    name: 'attachment: the gate authorises it',
    file: 'src/background/gate/attachment.ts',
    find: "await authorise(id, 'view')",
    replace: 'await openItem(id)',
    test,
    title: 'asks for the master password again',
  },
  {
    name: 'attachment: a lock drops it',
    file: 'src/background/attachments/handlers.ts',
    find: 'waiting.clear()',
    replace: 'void 0',
    test,
    title: 'a lock drops a file',
  },
];
