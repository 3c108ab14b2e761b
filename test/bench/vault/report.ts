const FRAME_MS = 1000 / 60;

function quantile(samples, share) {
  const sorted = samples.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}
const median = (samples) => quantile(samples, 0.5);
const figure = (value) => value.toFixed(value < 10 ? 1 : 0);
/** The median, with the lower and upper quartile. */
const spread = (samples) =>
  `${figure(median(samples))} (${figure(quantile(samples, 0.25))}–${figure(quantile(samples, 0.75))})`;
const table = (rows) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n');

const TIMES = {
  unlock: 'Unlock to list',
  restart: 'Worker restart to list',
  firstIndex: 'First sync: decrypt and index',
  firstWhole: 'First sync, with storing',
  toSynced: 'First sync, from the request to "Synced"',
  oneChanged: 'One pushed item, with storing',
  open: 'Popup open to list',
  search: 'Search',
  match: 'Match a page',
  heap: 'Heap (MB)',
};
const MEASURES = {
  peer: 'Peer: decrypt the list',
  ...TIMES,
  heapAfter: 'Heap after 100 more openings (MB)',
  progressSteps: 'First sync: progress steps seen',
  slowestAnswer: 'First sync: slowest answer',
  idleAnswer: 'The same answer when idle',
  otherToSynced: 'The other build, from the request to "Synced"',
};

export function measuresTable(vaults) {
  const head = ['ms', ...vaults.map(({ size }) => size.toLocaleString('en'))];
  const cell = (samples) => (samples?.length ? spread(samples) : '');
  return table([
    head,
    ...Object.entries(MEASURES).map(([name, label]) => [label, ...vaults.map((vault) => cell(vault[name]))]),
  ]);
}

const atLeast = (label, ratio, least) => [label, `at least ${least}`, ratio, ratio >= least];
const atMost = (label, ratio, most) => [label, `at most ${most}`, ratio, ratio <= most];

/** The targets that these vaults, all with or all without item keys, can speak to. */
export function vaultTargets(vaults) {
  const [small, main, large] = [10, 10_000, 100_000].map((wanted) =>
    vaults.find(({ size }) => size === wanted),
  );
  if (!main) return [];
  const ratio = (one, other) => median(one) / median(other);
  const growth = large ? Object.keys(TIMES).map((name) => [TIMES[name], ratio(large[name], main[name])]) : [];
  const steepest = growth.toSorted(([, a], [, b]) => b - a).slice(0, 1);
  return [
    atLeast('Peer ÷ unlock', ratio(main.peer, main.unlock), 15),
    atLeast('Peer ÷ worker restart', ratio(main.peer, main.restart), 10),
    atMost('Downloads in an idle hour, with wakes', median(main.idleHour), 1),
    atMost('Fetched at the push of one change, % of the vault', median(main.atPush), 1),
    atMost('The same with the next timed check', median(main.withCheck), 1),
    atMost('First sync with storing ÷ peer', ratio(main.firstWhole, main.peer), 1.2),
    main.otherToSynced &&
      atLeast('The other build ÷ ours, to "Synced"', ratio(main.otherToSynced, main.toSynced), 1.8),
    atMost('One change ÷ first sync (both with storing)', ratio(main.oneChanged, main.firstWhole), 0.03),
    ...[main, large]
      .filter(Boolean)
      .map(({ size, slowestAnswer, idleAnswer }) =>
        atMost(
          `Slowest answer in a first sync of ${size.toLocaleString('en')}, ms`,
          median(slowestAnswer),
          Math.max(100, Math.round(3 * median(idleAnswer))),
        ),
      ),
    small && atMost('Popup open ÷ that of 10 items', ratio(main.open, small.open), 1.5),
    atMost('Search, in frames', median(main.search) / FRAME_MS, 1),
    small && atMost('Search ÷ that of 10 items', ratio(main.search, small.search), 2),
    small && atMost('Match ÷ that of 10 items', ratio(main.match, small.match), 2),
    atMost('Heap, MB', median(main.heap), 40),
    atMost('Heap after 100 openings ÷ before', ratio(main.heapAfter, main.heap), 1.05),
    ...steepest.map(([name, times]) => atMost(`100,000 ÷ 10,000, the steepest (${name})`, times, 11)),
  ].filter(Boolean);
}

/** Of several simulated days. */
export function officeTable(days) {
  const rows = Object.keys(days[0])
    .toSorted()
    .map((path) => {
      const seen = days.map((day) => day[path]);
      return [
        path,
        median(seen.map(({ requests }) => requests)).toFixed(0),
        Math.max(...seen.map(({ peak }) => peak)),
        seen.filter(({ refused }) => refused).length,
        Math.max(...seen.map(({ refused }) => refused)),
      ];
    });
  return table([
    [
      '200 members, 100 edits',
      'A day',
      'Most in a minute',
      `Days of ${days.length} with a 429`,
      'Most 429s in a day',
    ],
    ...rows,
  ]);
}

export function otherTargets({ pbkdf2, argon2id }, bytes) {
  return [
    atLeast(
      `PBKDF2: peer ${spread(pbkdf2.peer)} ÷ ours ${spread(pbkdf2.ours)}`,
      median(pbkdf2.peer) / median(pbkdf2.ours),
      2,
    ),
    atMost(
      `Argon2id: ours ${spread(argon2id.ours)} ÷ peer ${spread(argon2id.peer)}`,
      median(argon2id.ours) / median(argon2id.peer),
      1.5,
    ),
    atMost('Unpacked extension, MB', bytes / 1e6, 2),
  ];
}

export function targetsTable(targets) {
  const rows = targets.map(([label, target, value, met]) => [
    label,
    target,
    value.toPrecision(3),
    met ? 'yes' : 'NO',
  ]);
  return table([['Measure', 'Target', 'Measured', 'Met'], ...rows]);
}
