// Model-labelled forms. `gets` marks what a box must hold after a fill; every other box must stay as it was.
import { bare, button, form, masked, text } from './form-parts.ts';

const gets = (value: string) => `data-gets="${value}"`;
const [USER, PASS, CODE] = ['ada', 'secret', '482737'].map(gets);
const logIn = button('Log in');
const user = text('Username', USER);
const password = masked('Password', PASS);
const link = (name: string, to: string) => ({ name, link: `login.${to}`, secret: to === 'password' });
const hidden = (name: string, value: string) => ({ name, value, secret: true });
const twin = (marks = ['', '']) =>
  form(text('User', `name="u" ${marks[0]}`), masked('Password', `name="p" ${marks[1]}`), logIn);

/** The item is restricted, and has a username, a password, an authenticator key and these custom fields. */
export const loginCases: Record<string, [markup: string, fields?: object[]]> = {
  'a customer number after the username': [form(user, text('Customer number'), password, logIn)],
  'an office id after the username': [form(user, text('Office ID'), password, logIn)],
  'a masked box with any label before the password': [form(masked('Access number', USER), password, logIn)],
  'a masked username as a first step': [form(masked('User ID', USER), button('Next'))],
  'a bare code as the username': [form(text('Code', USER), password, logIn)],
  'a login code as the username': [form(text('Login code', USER), password, logIn)],
  'an employee code on a first step': [form(text('Employee code', USER), button('Next'))],
  'a branch code before the password': [form(user, text('Code'), password, logIn)],
  'a code after the password': [form(user, password, text('Code', CODE), logIn)],
  'a captcha that is called a code': [form(user, password, text('验证码'), logIn)],
  'a password beats a passcode': [
    form(text('User'), masked('Passcode'), logIn) + form(user, password, logIn),
  ],
  'a password beats a token under its heading': [
    `<h2>RSA SecurID login</h2>${twin()}<h2>Network login</h2>${twin([USER, PASS])}`,
  ],
  'a passcode before the password': [form(user, masked('Token passcode'), password, logIn)],
  'a passcode that the page has focused': [
    form(text('User', 'autofocus'), masked('Passcode'), logIn) + form(user, password, logIn),
  ],
  'a code in an address': [
    form(text('Street'), text('City'), text('Zip'), text('Urban code'), button('Pay')),
  ],
  'a passcode alone is the password': [form(user, masked('Passcode', PASS), logIn)],

  'a custom field takes the guessed username box': [
    form(text('Agency', USER), text('Login', `id="l" ${gets('7')}`), password, logIn),
    [{ name: 'l', value: '7' }],
  ],
  'a hidden field takes a PIN before the password': [
    form(user, bare('a', gets('99')), bare('b', PASS), logIn),
    [hidden('a', '99')],
  ],
  'a custom field takes a box that only says code': [
    form(user, password, text('Code', gets('A1')), logIn),
    [{ name: 'Code', value: 'A1' }],
  ],
  'a label is matched in the form of the login': [
    form(text('Company'), button('Subscribe')) + form(text('Company', gets('Acme')), user, password, logIn),
    [{ name: 'company', value: 'Acme' }],
  ],
  'names with a prefix': [
    form(
      text('Site', `name="x" ${gets('1')}`),
      text('X', gets('2')),
      text('Plant 12', gets('3')),
      user,
      password,
    ),
    [
      { name: 'label=x', value: '2' },
      { name: 'name=X', value: '1' },
      { name: String.raw`REGEX=^plant \d+$`, value: '3' },
    ],
  ],
  'captions in the row above': [
    form(
      `<table><tr><td>Plant<td>User<td>Password<tr><td><input ${gets('7')}><td><input ${USER}><td>${bare('z', PASS)}</table>`,
    ),
    [{ name: 'Plant', value: '7' }],
  ],
  'a radio button by the text after it': [
    form(
      '<input type="radio" name="k"> Pupil <input type="radio" name="k" data-gets="true"> Staff',
      user,
      password,
    ),
    [{ name: 'Staff', value: 'true' }],
  ],
  'a radio button by its group and label': [
    form(
      '<label><input type="radio" name="realm" value="1" checked data-gets="false"> Pupil</label>',
      '<label><input type="radio" name="realm" value="2" style="opacity:0" data-gets="true"> Staff</label>',
      user,
      password,
    ),
    [{ name: 'realm', value: 'staff' }],
  ],
  'a linked username in the first of two id boxes': [
    form(text('ID', `id="one" ${USER}`), text('ID', 'id="two"'), password, logIn),
    [link('one', 'username')],
  ],
  'a linked username picks its login': [twin() + twin([`id="b" ${USER}`, PASS]), [link('b', 'username')]],
  'a linked password picks its login': [twin() + twin([USER, `id="b" ${PASS}`]), [link('b', 'password')]],
  'the second of two logins with the same names': [
    twin() + twin([USER, PASS]),
    [link('csv=u,#2', 'username'), link('csv=p,#2', 'password')],
  ],
  'links to two masked boxes': [
    form(bare('a', USER), bare('b', PASS), logIn),
    [link('a', 'username'), link('b', 'password')],
  ],

  'notALogin: a link does not lead to a new password': [
    form(masked('Old password', PASS), masked('New password', 'id="password"'), button('OK')),
    [link('password', 'password')],
  ],
  'notALogin: a link does not lead to a sign-up': [
    form(text('Email'), masked('Password', 'id="password"'), button('Register')),
    [link('password', 'password')],
  ],
  'a field named "password" sets no new one': [
    form(masked('New password', 'name="password"'), button('OK')),
    [{ name: 'password', value: 'old' }],
  ],
  'a text field does not move the password': [
    form(user, masked('Password', `id="x" ${PASS}`), masked('Mailbox password'), logIn),
    [{ name: 'x', value: 'mine' }],
  ],
  'textBox: a hidden field stays out of a text box that a caption or an expression names': [
    form(user, password, '<p>Answer: <input></p><input id="t1">', logIn),
    [hidden('Answer', 'a'), hidden('regex=^t', 'b')],
  ],

  'a remembered username is replaced': [form(text('Email', `value="bob" ${USER}`), password, logIn)],
  'a profile keeps its values': [
    form(
      text('Email', 'id="e" value="a@b.example"'),
      text('Company', 'value="Own"'),
      password,
      button('Update'),
    ),
    [link('e', 'username'), { name: 'Company', value: 'Acme' }],
  ],
  'a profile without a password keeps its address': [
    `<h1>Your details</h1>${form(text('Email', 'autocomplete="username" value="a@b.example"'), button('OK'))}`,
  ],
  'a login keeps its domain': [form(text('Domain', 'value="CORP"'), password, logIn)],
  'a new address stays empty': [form(text('E-mail'), masked('Current password', PASS), button('Submit'))],
  'a change of password asks whose it is': [
    form(user, masked('Old password', PASS), masked('New password'), button('Change')),
  ],

  'a stand-in that comes back on blur': [
    form(
      user,
      `<input id="s" placeholder="Password" onfocus="this.hidden=true;p.hidden=false;p.focus()">`,
      `<input id="p" type="password" hidden ${PASS} onblur="if(!value){this.hidden=true;s.hidden=false}">`,
    ),
  ],
  'a stand-in that changes its own type': [
    form(
      user,
      `<input value="Wachtwoord" ${PASS} onfocus="type='password';value=''" onblur="if(!value){type='text';value='Wachtwoord'}">`,
    ),
  ],
};

const list = (name, options, more = '') =>
  `<select name="${name}" ${more}><option>${options.join('<option>')}</select>`;
const months = '- Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const NUMBER = gets('4111222233334444');
const expiry = (more: string, value: string) => `<input autocomplete="cc-exp" ${more} ${gets(value)}>`;

/** The card is Ada's 4111 2222 3333 4444, until March 2031, with the code 123. */
export const cardCases: Record<string, [markup: string, fields?: object[]]> = {
  'a gift card beside it': [
    `<input name="giftCardNumber"><input name="cardNumber" ${NUMBER}><input placeholder="MM / YY" ${gets('03 / 31')}><input name="cvc" ${gets('123')}>`,
  ],
  'lists for the month and the year': [
    `<input aria-label="Karteninhaber" ${gets('Ada')}>${list('expMonth', months, gets('Mar'))}${list('expYear', [30, 31], gets('31'))}`,
  ],
  'two lists under one label, the year first': [
    `<p>Expiry date ${list('a', [2030, 2031], gets('2031'))}${list('b', [1, 2, 3], gets('3'))}</p>`,
  ],
  'two boxes under one label': [
    `<p>Valid until <input placeholder="MM" ${gets('03')}> <input placeholder="JJ" maxlength="2" aria-label="Expiry" ${gets('31')}></p>`,
  ],
  'a birth year': [`${expiry('placeholder="MM/YYYY"', '03/2031')}<input name="birthYear">`],
  'another card number, and no autocomplete': [
    text('Library card number') + text('Town') + text('Card number', NUMBER) + text('CVV', gets('123')),
  ],
  'autocomplete against the label': [
    text('Security code', `autocomplete="cc-number" ${NUMBER}`) + text('Card number'),
  ],
  'four boxes without a limit': [
    ['4111', '2222', '3333', '4444'].map((group) => text('Card number', gets(group))).join(''),
  ],
  'groups of four, six and six': [
    `Card number ${[4, 6, 6].map((length, at) => `<input maxlength="${length}" ${gets(['4111', '222233', '334444'][at])}>`).join('')}` +
      text('CVV', `maxlength="4" ${gets('123')}`),
  ],
  ...Object.fromEntries(
    Object.entries({
      'YYYY-MM': '2031-03',
      'MM/AA': '03/31',
      'AA/MM': '31/03',
      'AA/YY': '03/31',
      'ММ/ГГ': '03/31',
      'MM/RRRR': '03/2031',
      'KK/VV': '03/31',
      'ÅÅÅÅ/MM': '2031/03',
      MMJJ: '0331',
      '年/月': '31/03',
      '12/2028': '03/2031',
    }).map(([format, value]) => [format, [expiry(`placeholder="${format}"`, value)]]),
  ),
  'a pattern alone': [expiry(String.raw`pattern="\d\d/\d{4}"`, '03/2031')],
  'a custom field outranks a label, and a link too': [
    text('Card number', `id="club" ${gets('77')}`) + text('Nr', `id="n" ${NUMBER}`),
    [
      { name: 'club', value: '77' },
      { name: 'n', link: 'card.number' },
    ],
  ],
};
