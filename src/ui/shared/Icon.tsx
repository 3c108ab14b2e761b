const circle = (x: number, y: number, r: number) =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const box = (x: number, y: number, width: number, height: number) =>
  `M${x + 2} ${y}h${width - 4}q2 0 2 2v${height - 4}q0 2-2 2h${4 - width}q-2 0-2-2v${4 - height}q0-2 2-2z`;

const ring = circle(12, 12, 9);
const eye = `M2.5 12Q6 5.5 12 5.5T21.5 12Q18 18.5 12 18.5T2.5 12z${circle(12, 12, 2.5)}`;
const shield = 'M12 3l8 3v6q0 6-8 9q-8-3-8-9V6z';

/** Stroked paths on a 24 by 24 grid. */
const PATHS = {
  archive: 'M3 5h18v4H3zM5 9v11h14V9M10 13h4',
  back: 'M19 12H5M11 6l-6 6l6 6',
  bank: 'M3 9l9-5l9 5zM6 12v5M12 12v5M18 12v5M3 20h18',
  card: `${box(3, 5, 18, 14)}M3 10h18M7 15h3`,
  check: 'M5 12.5l4.5 4.5L19 7',
  chevronDown: 'M6 9l6 6l6-6',
  chevronRight: 'M9 6l6 6l-6 6',
  clock: `${ring}M12 7v5l3 2`,
  close: 'M6 6l12 12M18 6L6 18',
  collection: 'M12 4l9 4.5l-9 4.5l-9-4.5zM3 12.5l9 4.5l9-4.5M3 16.5l9 4.5l9-4.5',
  copy: `${box(9, 9, 11, 11)}M5 15q-1 0-1-2V6q0-2 2-2h7q2 0 2 1`,
  download: 'M12 4v11M7 11l5 5l5-5M5 20h14',
  edit: 'M4 20l1-4.5L16.5 4L20 7.5L8.5 19zM14 6.5l3.5 3.5',
  error: `${ring}M12 7.5v5.5M12 16.5v.01`,
  external: 'M14 4h6v6M20 4l-9 9M18 14v6H4V6h6',
  eye,
  eyeOff: `${eye}M4 20L20 4`,
  folder: 'M3 19V5h6l2 3h10v11z',
  generate: `${box(4, 4, 16, 16)}M8.5 8.5v.01M15.5 8.5v.01M12 12v.01M8.5 15.5v.01M15.5 15.5v.01`,
  globe: `${ring}M3 12h18M12 3q-8 9 0 18q8-9 0-18`,
  identity: `${box(3, 5, 18, 14)}${circle(9, 11, 2)}M6 16q3-3 6 0M15 10h3M15 14h3`,
  info: `${ring}M12 11v5.5M12 7.5v.01`,
  key: `${circle(8, 16, 4)}M11 13l9-9M17 7l3 3M14 10l2 2`,
  list: 'M9 6h11M9 12h11M9 18h11M4.5 6v.01M4.5 12v.01M4.5 18v.01',
  lock: `${box(5, 11, 14, 10)}M8 11V7a4 4 0 0 1 8 0v4`,
  menu: 'M4 7h16M4 12h16M4 17h16',
  note: 'M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h6',
  offline: 'M3 9q9-7 18 0M6.5 13q5.5-4 11 0M10 17q2-1.5 4 0M4 20L20 4',
  plus: 'M12 5v14M5 12h14',
  restore: 'M4 5v5h5M4.5 10a8 8 0 1 1 .5 6',
  search: `${circle(11, 11, 6.5)}M16 16l4.5 4.5`,
  settings: `M4 7h8M18 7h2M4 17h2M12 17h8${circle(15, 7, 2.5)}${circle(9, 17, 2.5)}`,
  shield,
  shieldCheck: `${shield}M8.5 12l2.5 2.5l4.5-5`,
  signOut: 'M10 4H5v16h5M10 12h10M16 8l4 4l-4 4',
  star: 'M12 3.5l2.7 5.6l6.1.8l-4.5 4.3l1.1 6.1L12 17.3l-5.4 3l1.1-6.1l-4.5-4.3l6.1-.8z',
  sync: 'M20 4v5h-5M4 20v-5h5M19.5 9A8 8 0 0 0 4.5 9M4.5 15a8 8 0 0 0 15 0',
  terminal: `${box(3, 5, 18, 14)}M7 10l3 2.5L7 15M13 15h4`,
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
  upload: 'M12 16V5M7 9l5-5l5 5M5 20h14',
  user: `${circle(12, 8, 4)}M4.5 20q1-5 7.5-5t7.5 5`,
  users: `${circle(9, 8, 3.5)}M2.5 20q.5-5 6.5-5t6.5 5M16 5q4 3 0 6M18 15q3 1 3.5 5`,
  warning: 'M12 4l9.5 16h-19zM12 10v4M12 17v.01',
};

export type IconName = keyof typeof PATHS;

/** Decoration only: whatever it stands for must also be said in text. */
export function Icon({ name, size = 16 }: { name: IconName; size?: number }) {
  return (
    <svg class={`icon icon-${name}`} width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
