import pg from 'pg';
import { errorCode } from '../../process/error-code.js';
import { log } from '../../process/log.js';
import type { DatabaseUrl } from './database-url.js';
import { placeOf, type Route, routesOf, tlsOf } from './routes.js';
import { prepareSession, type Purpose, requireChannelBinding } from './session.js';
import { cannotConnect, DatabaseUnusable, type FailedTry, READ_ONLY } from './unusable.js';

export const CONNECT_SECONDS = 30;

/** How long one host may take. */
export function secondsForEach({ hosts, parameters }: DatabaseUrl): number {
  const given = Number(parameters.connect_timeout);
  return given > 0 ? Math.min(Math.max(given, 2), 3600) : hosts.length > 1 ? 10 : CONNECT_SECONDS;
}

/** A connection by one route. */
class RoutedClient extends pg.Client {
  constructor(private readonly url: DatabaseUrl) {
    const { user, password, dbname, keepalives, keepalives_idle, ...rest } = url.parameters;
    super({
      user,
      password,
      database: dbname,
      application_name: rest.application_name ?? 'clearpost',
      ssl: rest.sslnegotiation === 'direct',
      sslnegotiation: rest.sslnegotiation === 'direct' ? 'direct' : 'postgres',
      enableChannelBinding: rest.channel_binding === 'require' || rest.channel_binding === 'prefer',
      connectionTimeoutMillis: secondsForEach(url) * 1000,
      query_timeout: Number(rest.query_timeout) || undefined,
      keepAlive: keepalives !== '0',
      keepAliveInitialDelayMillis: Math.max(Number(keepalives_idle ?? 10), 0) * 1000,
    });
    // A connection can break while nothing listens to it, which would end the process. Its next query fails anyway.
    this.on('error', () => {});
  }

  async open({ host, isEncrypted }: Route, purpose: Purpose): Promise<void> {
    const ssl = isEncrypted && tlsOf(this.url, host);
    // The pool makes a client before its route is known. pg reads these only as it connects.
    Object.assign(this, { host: host.address, port: host.port, ssl });
    Object.assign(this.connection, { ssl });
    // The host chooses the line of ~/.pgpass. PGOPTIONS, left over in a shell, must not move us to another schema.
    const login = { host: host.name, port: host.port, options: this.url.parameters.options };
    Object.assign(Reflect.get(this, 'connectionParameters') as object, login);
    if (this.url.parameters.channel_binding === 'require') requireChannelBinding(this, isEncrypted);
    // The driver's limit ends with the login, but a pooler with no server to give logs in and then stays silent.
    const limit = setTimeout(() => this.drop(new Error('timeout expired')), secondsForEach(this.url) * 1000);
    try {
      await super.connect();
      await prepareSession(this, purpose);
    } catch (error) {
      // Ended first, or the pool would also report it as lost.
      void this.end();
      this.drop();
      throw error;
    } finally {
      clearTimeout(limit);
    }
  }

  drop(reason?: Error): void {
    this.connection.stream.destroy(reason);
  }
}

const OFFERS_NO_TLS = /does not support SSL/;

/** Whether the same host might answer otherwise with TLS switched on or off. A wrong password is not tried twice. */
const mayTurnOnTls = (error: Error): boolean =>
  !/password|SASL/i.test(error.message) &&
  (/^28000$|CERT|^UNABLE_TO_|^ERR_SSL_/.test(errorCode(error)) || /SSL|TLS/.test(error.message));

/**
 * The class of one pool's clients. They connect as psql would: to the first host that answers and takes writes,
 * with TLS as `sslmode` says. They keep to that route until it fails.
 */
export function clientsOf(url: DatabaseUrl, purpose: Purpose): new () => pg.Client {
  const routes = routesOf(url);
  const connected = new Set<RoutedClient>();
  let known: Route | undefined;

  async function connect(client: RoutedClient): Promise<void> {
    const failures: FailedTry[] = [];
    let untried = known ? [known] : routes;
    for (let route; (route = untried[0]);) {
      try {
        // A client connects only once, so a scout goes first while there is a choice.
        if (untried.length > 1) await scout(route);
        else await client.open(route, purpose);
        known = route;
        if (untried.length === 1) return;
        untried = [route];
      } catch (thrown) {
        known = undefined;
        if (thrown instanceof DatabaseUnusable) throw thrown;
        const [error, failed] = [thrown as Error, route.host];
        untried = untried.slice(1).filter(({ host }) => host !== failed || mayTurnOnTls(error));
        const wasOnlyPreferred = OFFERS_NO_TLS.test(error.message) && untried[0]?.host === failed;
        if (!wasOnlyPreferred) failures.push({ place: placeOf(failed), error });
      }
    }
    throw cannotConnect(failures);
  }

  async function scout(route: Route): Promise<void> {
    const client = new RoutedClient(url);
    await client.open(route, purpose);
    await client.end();
  }

  /** A demoted primary keeps its connections open, and the pool would hand them out for ever. */
  function leaveIfReadOnly(error: Error): void {
    if (errorCode(error) !== READ_ONLY || !connected.size) return;
    log.warn('The database has become read-only: closing the connections to it');
    known = undefined;
    for (const client of connected) client.drop();
    connected.clear();
  }

  return class extends RoutedClient {
    constructor() {
      super(url);
    }

    override connect(): Promise<pg.Client>;
    override connect(callback: (error: Error) => void): void;
    override connect(callback?: (error: Error) => void): Promise<pg.Client> | void {
      const opened = connect(this).then(() => {
        connected.add(this.once('end', () => connected.delete(this)));
        this.connection.on('errorMessage', leaveIfReadOnly);
        return this;
      });
      if (!callback) return opened;
      opened.then(() => (callback as () => void)(), callback);
    }
  };
}
