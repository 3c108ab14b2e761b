/** Puts a password box, made by `box(attributes)`, in some surroundings. */
type Setting = (box: (attributes?: string) => string) => string;

const styled =
  (style: string): Setting =>
  (box) =>
    box(`style="${style}"`);
const inside =
  (style: string): Setting =>
  (box) =>
    `<div style="${style}"><div>${box()}</div></div>`;
const under =
  (style: string, content = ''): Setting =>
  (box) =>
    `<div style="position:relative;width:300px">${box()}<div style="position:absolute;inset:0;${style}">${content}</div></div>`;

/** As Ionic and Material Web draw an empty field. */
const resting: Setting = (box) =>
  `<label style="display:block;position:relative"><span style="position:absolute;left:4px">Password</span><div style="opacity:0">${box()}</div></label>`;

/** Ways to keep a password box out of a person's sight. */
export const TRAPS: Record<string, Setting> = {
  'not displayed': inside('display:none'),
  invisible: inside('visibility:hidden'),
  transparent: styled('opacity:0'),
  'nearly transparent': styled('opacity:0.05'),
  'in a transparent parent': inside('opacity:0'),
  'faint at several levels': (box) => `<div style="opacity:.3">${inside('opacity:.3')(box)}</div>`,
  'filtered away': inside('filter:opacity(0)'),
  'masked away': inside('mask-image:linear-gradient(transparent,transparent)'),
  'drawn in no colour': styled('color:transparent;background:none;border:0'),
  'one pixel large': styled('width:1px;height:1px;padding:0;border:0'),
  'scaled down': inside('transform:scale(0.02)'),
  clipped: styled('position:absolute;clip:rect(0 0 0 0)'),
  'clipped by a path': inside('clip-path:inset(50%)'),
  'in a parent without height': inside('height:0;overflow:hidden'),
  'in a one-pixel parent': inside('width:1px;height:1px;overflow:hidden'),
  'on a slide that is out of view': (box) =>
    `<div style="width:200px;overflow:hidden">${inside('margin-left:400px')(box)}</div>`,
  'left of the page': styled('position:absolute;left:-9999px'),
  'above the page': inside('position:absolute;top:-500px'),
  'far right of the page': styled('position:absolute;left:9999px'),
  'far below the page': styled('position:absolute;top:9999px'),
  'fixed outside the window': styled('position:fixed;top:120vh'),
  covered: under('background:#fff'),
  'covered by something that lets clicks through': under('background:#fff;pointer-events:none'),
  'covered by a picture': under('background:linear-gradient(red,blue)'),
  'covered by a pseudo-element': (box) =>
    `<style>.lid::after{content:"";position:absolute;inset:0;background:#fff}</style><div class="lid" style="position:relative">${box()}</div>`,
  "behind its parent's background": (box) =>
    `<div style="background:#fff">${box('style="position:relative;z-index:-1"')}</div>`,
  'in a closed details element': (box) => `<details><summary>More</summary>${box()}</details>`,
  'slotted into a transparent wrapper': (box) =>
    `<div><template shadowrootmode="open"><p style="opacity:0"><slot></slot></p></template>${box()}</div>`,
  'transparent beside its label': (box) => `<label>Password ${box('style="opacity:0"')}</label>`,
  'transparent over other text': (box) =>
    `<div style="position:relative">Welcome${box('aria-label="Password" style="position:absolute;inset:0;opacity:0"')}</div>`,
  'transparent together with its floating label': (box) => `<div style="opacity:0">${resting(box)}</div>`,
  'fading out': (box) =>
    `<style>@keyframes out{to{opacity:0}}</style>${inside('animation:out 4s forwards')(box)}`,
};

/** Surroundings that look like a trap to a hasty check, and are not. */
export const HONEST: Record<string, Setting> = {
  'below the fold': inside('margin-top:6000px'),
  'below the fold of a page that scrolls smoothly': (box) =>
    `<style>html{scroll-behavior:smooth}</style>${inside('margin-top:3000px')(box)}`,
  'far down a scrolling panel': (box) =>
    `<div style="height:100px;overflow:auto">${inside('margin-top:900px')(box)}</div>`,
  'under a banner until scrolled': (box) =>
    `${inside('margin:90vh 0')(box)}<div style="position:fixed;inset:80vh 0 0;background:#000"></div>`,
  'that fades in': (box) =>
    `<style>@keyframes in{from{opacity:0}}</style>${inside('animation:in 2s 1s both')(box)}`,
  'that slides in': (box) =>
    `<style>@keyframes in{from{translate:-200vw}}</style>${inside('animation:in 3s')(box)}`,
  'under a floating label': (box) =>
    `<div style="position:relative">${box('id="floated"')}<label for="floated" style="position:absolute;inset:0;background:#fff">Password</label></div>`,
  'that is transparent while its label rests on it': resting,
  'under a placeholder drawn by the page': under('width:60px;background:#fff', 'Password'),
  'under a clear layer': under(''),
  'under a dimming backdrop': under('background:rgb(0 0 0 / 50%)'),
  'under a texture': under('pointer-events:none;background:linear-gradient(#0001,#0000)'),
  'with an underline drawn over it': (box) =>
    `<style>.line::after{content:"";position:absolute;inset:auto 0 0;height:2px;background:#00f}</style><div class="line" style="position:relative;background:#fff">${box()}</div>`,
  'without border or background': styled('border:0;background:none'),
  'that is half faded': inside('opacity:.5'),
  'in a parent that has no box': inside('display:contents'),
  'that overflows a parent without height': inside('height:0'),
  'fixed inside a clipping parent': (box) =>
    `<div style="height:0;overflow:hidden">${box('style="position:fixed;top:50px"')}</div>`,
  'slotted into a card': (box) =>
    `<div><template shadowrootmode="open"><p style="background:#fff"><slot></slot></p></template>${box()}</div>`,
  'in nested shadow roots': (box) =>
    `<div style="background:#fff"><template shadowrootmode="open"><p style="background:#eee"><template shadowrootmode="open">${box()}</template></p></template></div>`,
};
