export default [
  {
    name: 'live tests take only a loopback server',
    file: 'test/tools/live-address.ts',
    find: '.test(url.hostname)',
    replace: ".test('localhost')",
    test: 'test/unit/platform/live-address.test.ts',
    title: 'is refused as not loopback',
  },
];
