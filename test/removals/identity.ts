export default [
  {
    name: 'only boxes that can be seen',
    file: 'src/page/identity/find.ts',
    find: 'part && isVisible(control)',
    replace: 'part',
    test: 'test/e2e/fill/identity.test.ts',
    title: 'boxes that cannot be seen',
  },
  {
    name: "another site's frame needs consent",
    file: 'src/background/gate/fill-conditions.ts',
    find: 'isSameSite(target.url, pageUrl) || confirmed === token',
    replace: 'true',
    test: 'test/e2e/fill/identity.test.ts',
    title: 'only once the member agrees',
  },
  {
    name: 'no sandboxed frame',
    file: 'src/background/gate/fill-conditions.ts',
    find: "if (!hasOwnOrigin(target)) throw new Problem('fill_sandboxed');",
    replace: '',
    test: 'test/e2e/fill/identity.test.ts',
    title: 'only once the member agrees',
  },
];
