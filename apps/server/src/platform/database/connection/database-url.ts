import { suggest } from '#libs/base/findings';

export const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'] as const;
export type SslMode = (typeof SSL_MODES)[number];

const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];
const NUMBER = /^-?\d+$/;

/** The driver's own. Each is set in the session, since a pooler refuses them at login. */
export const SESSION_LIMITS = ['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout'] as const;

interface Parameter {
  /** Stands in for it where the URL is silent. */
  variable?: string;
  takes?: readonly string[] | RegExp;
}

const PARAMETERS = {
  host: { variable: 'PGHOST' },
  hostaddr: {},
  port: { variable: 'PGPORT' },
  dbname: {},
  user: {},
  password: {},
  options: {},
  application_name: {},
  connect_timeout: { variable: 'PGCONNECT_TIMEOUT', takes: NUMBER },
  keepalives: { takes: ['0', '1'] },
  keepalives_idle: { takes: NUMBER },
  channel_binding: { takes: ['disable', 'prefer', 'require'] },
  sslmode: { variable: 'PGSSLMODE', takes: SSL_MODES },
  sslrootcert: { variable: 'PGSSLROOTCERT' },
  sslcert: { variable: 'PGSSLCERT' },
  sslkey: { variable: 'PGSSLKEY' },
  sslpassword: {},
  sslcrl: { variable: 'PGSSLCRL' },
  sslnegotiation: { variable: 'PGSSLNEGOTIATION', takes: ['postgres', 'direct'] },
  ssl_min_protocol_version: { takes: TLS_VERSIONS },
  ssl_max_protocol_version: { takes: TLS_VERSIONS },
  ssl: {},
  requiressl: {},
  statement_timeout: {},
  lock_timeout: {},
  idle_in_transaction_session_timeout: {},
  query_timeout: { takes: NUMBER },
} satisfies Record<string, Parameter>;

export type Parameters = Partial<Record<keyof typeof PARAMETERS, string>>;

/** With these values, they ask for what Clearpost does anyway. */
const HARMLESS = new Map(
  Object.entries({
    target_session_attrs: /^(any|read-write|primary)$/,
    gssencmode: /^(disable|prefer)$/,
    client_encoding: /^(utf-?8|unicode|auto)$/i,
    load_balance_hosts: /^disable$/,
    sslsni: /^1$/,
    sslcompression: /^0$/,
    fallback_application_name: /^/,
    uselibpqcompat: /^/,
  }),
);

export interface Host {
  /** A name, an address, or the folder of a Unix socket. */
  name: string;
  /** What is dialled: `hostaddr`, or else the name. */
  address: string;
  port: number;
}

export interface DatabaseUrl {
  hosts: Host[];
  sslMode: SslMode;
  parameters: Parameters;
  /** One for each parameter that has no effect. */
  warnings: string[];
}

const URL_PARTS = /^postgres(?:ql)?:\/\/(?:([^/?]*|[^/=]*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s;
const HOST_PARTS = /^(?:\[([^\]]*)\]|([^:]*))(?::(.*))?$/s;
const ESCAPING = 'Write any / ? or % in the password as %2F, %3F or %25';

/**
 * Reads a URL as libpq, and so psql, does. The driver's own reader knows one host, and takes `require` for `verify-full`.
 * An error repeats no value, since a password that was not escaped may lie anywhere.
 */
export function readDatabaseUrl(url: string, env: NodeJS.ProcessEnv = process.env): DatabaseUrl {
  const parts = URL_PARTS.exec(url.trim());
  if (!parts) throw new Error('Expected a URL such as postgres://user:password@host:5432/clearpost');
  const [, login = '', hostList = '', dbname, query = ''] = parts;
  if (dbname?.includes('@') && !login) throw new Error(`Expected the host after the @. ${ESCAPING}`);
  const [user, ...password] = login.split(':');
  const written = hostList.split(',').map((host) => HOST_PARTS.exec(host) ?? []);
  const host = written.map(([, bracketed, name]) => bracketed ?? name).join();
  const port = written.map((each) => each[3]).join();
  const pairs = query.split('&').map((pair) => pair.split(/=(.*)/s));

  const parameters: Parameters = {};
  const warnings: string[] = [];
  for (const [key, text] of [...Object.entries({ user, password: password.join(':'), host, port, dbname }), ...pairs]) {
    if (!key || !text) continue;
    // Libraries that build URLs write the spaces of `options` as plus signs.
    const value = decoded(key === 'options' ? text.replaceAll('+', ' ') : text);
    if (isParameter(key)) parameters[key] = value;
    else if (!HARMLESS.get(key)?.test(value)) warnings.push(hasNoEffect(key));
  }
  const impliedMode = modeImpliedBy(parameters);
  if (impliedMode) parameters.sslmode ??= impliedMode;
  for (const [key, { variable, takes }] of Object.entries<Parameter>(PARAMETERS)) {
    const value = parameters[key as keyof Parameters] ?? env[variable ?? ''];
    if (!value) continue;
    if (takes instanceof RegExp ? !takes.test(value) : takes?.includes(value) === false)
      throw new Error(`Expected ${key} to be ${takes instanceof RegExp ? 'a number' : `one of ${takes?.join(', ')}`}`);
    parameters[key as keyof Parameters] = value;
  }
  // Release 0.1.0 did check it, and a firm must not lose that unawares.
  if (parameters.sslmode === 'require' && !parameters.sslrootcert)
    warnings.push("sslmode=require encrypts, but does not check the server's certificate. sslmode=verify-full does.");
  return { hosts: hostsOf(parameters), sslMode: (parameters.sslmode ?? 'prefer') as SslMode, parameters, warnings };
}

const isParameter = (key: string): key is keyof Parameters => Object.hasOwn(PARAMETERS, key);

/** A percent sign that begins no escape stands for itself. */
const decoded = (text: string): string =>
  text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());

function hasNoEffect(key: string): string {
  if (!/^[a-z_]{1,40}$/i.test(key)) return `A parameter of the database URL has no effect. ${ESCAPING}.`;
  const meant = /^(current)?schema$|^search_path$/i.test(key)
    ? 'options=-csearch_path%3DSCHEMA'
    : !HARMLESS.has(key) && suggest(key, Object.keys(PARAMETERS));
  return `The parameter ${key} of the database URL has no effect.${meant ? ` Did you mean ${meant}?` : ''}`;
}

/** A URL that speaks of TLS without naming a mode never falls back to plain text. */
function modeImpliedBy(parameters: Parameters): SslMode | undefined {
  const { ssl, requiressl, sslrootcert, sslcert, sslnegotiation } = parameters;
  if (ssl === '0' || ssl === 'false') return 'disable';
  if (ssl === 'no-verify') return ssl;
  if (ssl || sslrootcert === 'system') return 'verify-full';
  return requiressl === '1' || sslrootcert || sslcert || sslnegotiation === 'direct' ? 'require' : undefined;
}

function hostsOf({ host = '', hostaddr = '', port = '' }: Parameters): Host[] {
  const [names, addresses, ports] = [host.split(','), hostaddr.split(','), port.split(',')];
  const length = Math.max(names.length, addresses.length);
  if (ports.length > 1 && ports.length !== length) throw new Error('Expected one port, or one for each host');
  return Array.from({ length }, (_, index) => {
    const name = names[index] || addresses[index] || 'localhost';
    const number = ports[ports.length > 1 ? index : 0] || '5432';
    if (!/^\d+$/.test(number) || Number(number) < 1 || Number(number) > 65_535)
      throw new Error(`Expected a port from 1 to 65535. ${ESCAPING}`);
    return { name, address: addresses[index] || name, port: Number(number) };
  });
}
