import fc from 'fast-check';
import { expect, test } from 'vitest';
import { start, writes } from '../support/gateway.js';
import { json, stubbed } from '../support/stub.js';

const templateWith = (parameters) => ({
  id: 't',
  components: [{ id: 'c', resources: [{ id: 'r', parameters }] }],
});

async function valuesOf(parameters) {
  const { data } = await stubbed({ '/ServiceTemplate/t': json(templateWith(parameters)) });
  const { template } = await data(
    '{ template(id: "t") { components { resources { parameters { value } } } } }',
  );
  return template.components[0].resources[0].parameters.map(({ value }) => value);
}
const shownAsValues = (texts) => valuesOf(texts.map((value) => ({ id: 'options', value })));

const NAMES = [
  'password',
  'Password',
  'admin_passwd',
  'rootpw',
  'db.pwd',
  'passphrase',
  'private_key',
  'api-key',
  'apiKey',
  'API key',
  'sshPrivateKey',
  'snmpCommunityString',
  'community string',
  'client_secret',
  'refresh_token',
  'product_key',
  'smtp_pass',
];

const space = fc.constantFrom('', ' ', '   ', '\t', '\n  ');
const nest = [
  (text) => text,
  (text) => JSON.stringify(text),
  (text) => JSON.stringify({ note: text }),
  (text) => `<a>${text}</a>`,
  (text) => `Use ${text} to log in`,
];
const assignment = fc
  .record({
    name: fc.constantFrom(...NAMES),
    nameQuote: fc.constantFrom('', '"', "'"),
    spaces: fc.tuple(space, space),
    sign: fc.constantFrom('=', ':', '=>', ':='),
    quote: fc.constantFrom('', '"', "'"),
    secret: fc.constantFrom(
      'HIDE',
      'true-HIDE',
      'null.HIDE',
      '12HIDE',
      'a;HIDE',
      'a&HIDE',
      'a,HIDE',
      'a}HIDE',
      'a<HIDE',
      'a\\HIDE',
      'a=HIDE',
      '[a]HIDE',
      'a"HIDE',
      'a b HIDE',
    ),
    layers: fc.array(fc.constantFrom(...nest), { maxLength: 3 }),
  })
  .filter(({ quote, secret }) => quote || !secret.includes(' '))
  .map(({ name, nameQuote, spaces, sign, quote, secret, layers }) => {
    const value = quote === '"' ? JSON.stringify(secret) : quote + secret + quote;
    return layers.reduce(
      (text, layer) => layer(text),
      nameQuote + name + nameQuote + spaces.join(sign) + value,
    );
  });

test('a secret is withheld in any spacing, quoting and nesting, and no filter finds it', async () => {
  const texts = fc.sample(assignment, { seed: 11, numRuns: 1000 });
  const { data } = await stubbed({
    '/Network': json(texts.map((description, id) => ({ id: `n${id}`, description }))),
  });
  const { all, found } = await data(`{
    all: networks(first: 1000) { nodes { description } }
    found: networks(filter: { description: { contains: "HIDE" } }) { totalCount } }`);
  expect(
    texts.filter((_, index) => all.nodes[index].description.includes('HIDE')).slice(0, 10),
  ).toEqual([]);
  expect(found.totalCount).toBe(0);
});

test('the same names make a parameter secret, but a measure of a secret is none', async () => {
  expect(await valuesOf(NAMES.map((id) => ({ id, type: 'STRING', value: 'HIDE' })))).toEqual(
    NAMES.map(() => null),
  );
  const numbers = [
    ['password_min_length', 'STRING'],
    ['tokenTtl', 'STRING'],
    ['password_history', 'INTEGER'],
    ['password', 'INTEGER'],
  ];
  expect(await valuesOf(numbers.map(([id, type]) => ({ id, type, value: '8' })))).toEqual([
    '8',
    '8',
    '8',
    null,
  ]);
});

test('withholds secrets in other forms', async () => {
  const shown = await shownAsValues([
    '<password>a HIDE</password>',
    'run --password HIDE now',
    'private_key=-----BEGIN RSA PRIVATE KEY-----\nHIDE\nHIDE\n-----END RSA PRIVATE KEY-----',
    'Use -----BEGIN PRIVATE KEY-----\nHIDE',
    'curl -H "Authorization: Bearer a.HIDE.b"',
    '{"authorization":"Basic HIDE=="}',
    'token: Bearer HIDE',
    'https://a.example.com/?next=b%3Fclient_secret%3DHIDE',
    'https://a.example.com/?X-Amz-Signature=HIDE&sig=HIDE',
    'smb://me:HI/DE@HIDE@files/share',
    'smb://me:a@HIDE/HIDE@files/share',
    'smb://LAB\\me:HIDE@files/share',
    'https://a.example.com/?next=ftp://me:HIDE@b.example.com/',
    '[{"id":"admin_password","value":"HIDE"}]',
    'Sent {"name": "rootpw", "value": "HIDE"}',
    'passwords: ["a", "HIDE"]',
    '{"snmp.community":"HIDE","passwords":["HIDE"]}',
    JSON.stringify({ inner: JSON.stringify({ product_key: 'HIDE' }) }),
  ]);
  expect(shown.filter((text) => text.includes('HIDE'))).toEqual([]);
});

test('leaves other text alone, and changes no host', async () => {
  const texts = [
    'https://repo.example.com/npm/@scope/a.tgz',
    'https://wiki.example.com:8443?owner=ops@example.com',
    'https://[2001:db8::1]:8443#ops@example.com',
    'https://secret.example.com:8443/a',
    'See http://wiki:8080/runbook,ops@example.com',
    '{"password": null, "size": 1.10}',
    '-----BEGIN PUBLIC KEY-----\nabc\n-----END PUBLIC KEY-----',
    'Authorization: by the board. Basic setup',
    '{"password_min_length":8,"token":false}',
    'password_min_length=8, BIOS: 2.10, Password policy: strict',
  ];
  expect(await shownAsValues(texts)).toEqual(texts);
  expect(
    await shownAsValues([
      'ftp://me:HIDE@a.example.com/?to=ops@b.example.com',
      'user=me&password=HIDE&port=22',
    ]),
  ).toEqual(['ftp://a.example.com/?to=ops@b.example.com', 'user=me&password=***&port=22']);
});

const CREDENTIALS = {
  authorization: 'HIDE',
  'Proxy-Authorization': 'Negotiate HIDE',
  cookie: 'a=HIDE; b=HIDE',
  setCookie: 'HIDE',
  JSESSIONID: 'HIDE',
  session: 'HIDE',
  session_id: 'HIDE',
  ticket: 'ST-1-HIDE',
  kerberosTicket: 'HIDE',
  bearer: 'HIDE',
  jwt: 'HIDE',
  wifi_psk: 'HIDE',
  otp: 'HIDE',
  simPin: 'HIDE',
  activationCode: 'HIDE',
  licenceData: 'HIDE',
  license: 'HIDE-1234-ABCD',
  serialkey: 'HIDE',
  SAMLResponse: 'HIDE',
  auth: 'bWU6HIDEcGFzcw==',
  credentials: 'me:HIDE',
};
const HARMLESS = {
  authType: 'CHAP',
  auth: 'ldap',
  authorization: 'false',
  sessionTimeout: '1800',
  maxSessions: '1024',
  cookieName: 'JSESSIONID',
  ticket: 'INC0012345',
  supportTicket: 'Ask Dell',
  license: 'Enterprise',
  licenseType: 'PERPETUAL-2024',
  credential: 'ff80808154a1b2c30154a1b2c3d40001',
  credentialId: 'cred-0001',
  mapping: 'one-to-one',
};

async function extraOf(properties) {
  const { asm, data } = await start();
  asm.estate.settings.dhcp.more = properties;
  return (await data('{ settings { dhcp { extra } } }')).settings.dhcp.extra.more;
}

test('`extra` withholds whatever carries a credential, and nothing that only tells of one', async () => {
  const nested = {
    cookies: [{ name: 'a', value: 'HIDE' }],
    sessions: [{ id: 'HIDE' }],
    licence: { key: 'HIDE-1234-ABCD' },
    headers: [{ name: 'Authorization', value: 'HIDE' }],
  };
  expect(await extraOf({ ...CREDENTIALS, ...nested, harmless: HARMLESS })).toEqual({
    headers: { name: 'Authorization' },
    harmless: HARMLESS,
  });
});

test.each([
  ['a parameter', (id, value) => ({ id, type: 'STRING', value })],
  ['embedded JSON', (name, value) => ({ id: 'p', value: JSON.stringify([{ [name]: value }]) })],
  [
    'JSON in text',
    (name, value) => ({ id: 'p', value: `Sent ${JSON.stringify({ [name]: value })}` }),
  ],
  ['XML', (name, value) => ({ id: 'p', value: `<a><${name}>${value}</${name}></a>` })],
  [
    'a URL',
    (name, value) => ({ id: 'p', value: `https://a.example.com/?${name}=${encodeURI(value)}&b=1` }),
  ],
])('so does %s', async (_, parameter) => {
  const [hidden, harmless] = [CREDENTIALS, HARMLESS].map((all) =>
    Object.entries(all).map(([name, value]) => parameter(name, value)),
  );
  expect((await valuesOf(hidden)).filter((value) => value?.includes('HIDE'))).toEqual([]);
  expect(await valuesOf(harmless)).toEqual(harmless.map(({ value }) => value));
});

test('prose loses its credentials, and keeps its everyday words', async () => {
  const masked = {
    'curl -H "Cookie: a=HIDE; b=HIDE" -u me:HIDE x': 'curl -H "Cookie: ***" -u me:*** x',
    'Authorization: Digest username="me", response="HIDE" sent': 'Authorization: Digest *** sent',
    'Authorization: NTLM HIDE== sent': 'Authorization: NTLM *** sent',
    'Use Bearer 0123456789HIDEabcdef here': 'Use Bearer *** here',
    'Got eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.HIDE back': 'Got *** back',
    'Windows HIDE1-AAAAA-BBBBB-CCCCC-DDDDD.': 'Windows ***.',
    'rootpw --iscrypted $6$salt$HIDEabcdefghijklmnopqrstuv': 'rootpw --iscrypted ***',
    'Session ID: HIDE, Activation code: HIDE': 'Session ID: ***, Activation code: ***',
    'Ticket: ST-1856339-HIDEaA5Yuvrxzpv8': 'Ticket: ***',
    'http://a.example.com/b;jsessionid=HIDE': 'http://a.example.com/b;jsessionid=***',
  };
  const kept = [
    'Ticket: CHG0012345, Session: morning, License: GPL-3.0-only, Auth: LDAP',
    'Ticket: https://desk.example.com/browse/OPS-1234',
    'Credentials: ask the bearer of this note',
    'Pin: 3 is bent',
  ];
  expect(await shownAsValues([...Object.keys(masked), ...kept])).toEqual([
    ...Object.values(masked),
    ...kept,
  ]);
});

test("ASM's error loses credentials, and a password that it quotes in another spelling", async () => {
  const displayMessage = 'No: Cookie: a=HIDE; b=HIDE for HIDE%26%22x, HIDE&amp;&quot;x, HIDE&\\"x';
  const { query } = await stubbed(
    { '/Network': { ...json({ displayMessage }), status: 400 } },
    { asmPassword: 'HIDE&"x' },
  );
  expect((await query('{ networks { totalCount } }')).errors[0].extensions.asm.message).toBe(
    'No: Cookie: *** for ***, ***, ***',
  );
});

test('a location loses its login and query, and keeps its host', async () => {
  const paths = {
    'https://repo.example.com/@scope/a.iso': 'https://repo.example.com/@scope/a.iso',
    'https://wiki.example.com:8443?owner=ops@example.com': 'https://wiki.example.com:8443',
    'https://me:a HIDE@files.example.com/a.iso?sig=HIDE': 'https://files.example.com/a.iso',
    '\\\\files\\images\\a@2.iso': '\\\\files\\images\\a@2.iso',
    '\\\\LAB\\me:HIDE@files\\a.iso': '\\\\files\\a.iso',
  };
  const rows = Object.keys(paths).map((sourcePath, id) => ({ id: `o${id}`, sourcePath }));
  const { data } = await stubbed({ '/OSRepository': json(rows) });
  const { nodes } = (await data('{ osRepositories { nodes { sourcePath } } }')).osRepositories;
  expect(nodes.map(({ sourcePath }) => sourcePath)).toEqual(Object.values(paths));
});

test.each([
  'Community: Physics department',
  'See https://me:HIDE@wiki.example.com for more',
  '{"size":1,"password":"HIDE"}',
])('a form that saves %s back does not overwrite it', async (text) => {
  const template = { ...templateWith([{ id: 'p', value: text }]), templateDescription: text };
  const { asm, data, mutate } = await start({ estate: { templates: [structuredClone(template)] } });
  const shown = (
    await data(
      '{ template(id: "t") { description components { resources { parameters { value } } } } }',
    )
  ).template;
  const save = async (change) => {
    const value = change(shown.components[0].resources[0].parameters[0].value);
    const parameters = [{ componentId: 'c', resourceId: 'r', parameterId: 'p', value }];
    return (
      await mutate('updateTemplate', {
        id: 't',
        description: change(shown.description),
        parameters,
      })
    ).errors;
  };
  expect(shown.description).not.toBe(text);
  expect(await save(String)).toEqual([]);
  expect(await save((old) => old.replace(/department|more|size/, 'x'))).toMatchObject([
    { code: 'INVALID_VALUE' },
    { code: 'INVALID_VALUE' },
  ]);
  expect([writes(asm).length, asm.estate.templates[0]]).toEqual([1, template]);
  expect(await save(() => 'Something else')).toEqual([]);
  expect(asm.estate.templates[0].templateDescription).toBe('Something else');
});

test('a location or a setting that is saved back keeps its secrets', async () => {
  const { asm, data, mutate } = await start();
  asm.estate.settings.dhcp.relay = { address: '192.0.2.1', secret: 'HIDE', note: 'token: HIDE' };
  const before = structuredClone(asm.estate);
  const { osRepositories, settings } = await data(
    '{ osRepositories { nodes { id sourcePath } } settings { dhcp { extra } proxy { server } } }',
  );
  await mutate('updateOsRepository', osRepositories.nodes[0]);
  await mutate('updateProxy', settings.proxy);
  await mutate('updateDhcp', { body: settings.dhcp.extra });
  expect(writes(asm)).toHaveLength(3);
  expect([asm.estate.osRepositories[0].sourcePath, asm.estate.settings]).toEqual([
    before.osRepositories[0].sourcePath,
    before.settings,
  ]);
});
