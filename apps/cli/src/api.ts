// The client of the demo and the project's scripts, typed from the OpenAPI document.
import type { components, paths } from '#openapi';

type Method = 'get' | 'post';
type Operation<M extends Method, Path extends keyof paths> = NonNullable<paths[Path][M]>;
type Json<Message> = Message extends { content: { 'application/json': infer Body } } ? Body : never;

export type PathOf<M extends Method> = {
  [Path in keyof paths]: paths[Path][M] extends object ? Path : never;
}[keyof paths];

export type Answer<M extends Method, Path extends keyof paths> =
  Operation<M, Path> extends { responses: infer Responses } ? Json<Responses[keyof Responses]> : never;

export type ListPath = {
  [Path in PathOf<'get'>]: [Answer<'get', Path>] extends [never]
    ? never
    : Answer<'get', Path> extends Page<unknown>
      ? Path
      : never;
}[PathOf<'get'>];

type Item<Path extends ListPath> = Answer<'get', Path> extends Page<infer Each> ? Each : never;

type Given<M extends Method, Path extends keyof paths> =
  Operation<M, Path> extends { parameters: infer Parameters; requestBody?: infer Body }
    ? Parameters & { body?: Json<Body>; file?: RequestInit['body'] }
    : never;

export type InstructionInput = components['schemas']['InstructionInput'];

interface Page<Each> {
  items: Each[];
  nextCursor: string | null;
}

interface Parts {
  path?: Record<string, string>;
  query?: object;
  header?: Record<string, string>;
  body?: unknown;
  file?: RequestInit['body'];
}

/** Makes one request of a path with its query. */
export type Send = (path: string, request: RequestInit) => Promise<Response>;

export class Refusal extends Error {
  constructor(
    request: string,
    readonly status: number,
    text: string,
  ) {
    super(`${request} was answered ${status}: ${text.slice(0, 1000)}`);
  }
}

/** Anything but a success is thrown as a `Refusal`. */
export class Api {
  private readonly send: Send;

  constructor(
    private readonly server: string | Send,
    private readonly key: string,
  ) {
    this.send = typeof server === 'string' ? (path, request) => fetch(server + path, request) : server;
  }

  withKey(key: string): Api {
    return new Api(this.server, key);
  }

  get<Path extends PathOf<'get'>>(path: Path, given?: Given<'get', Path>): Promise<Answer<'get', Path>> {
    return this.call('GET', path, given as Parts);
  }

  post<Path extends PathOf<'post'>>(path: Path, given?: Given<'post', Path>): Promise<Answer<'post', Path>> {
    return this.call('POST', path, given as Parts);
  }

  /** Of a list that is known only as the program runs. */
  firstPage(path: string, query: object = {}): Promise<Page<object>> {
    return this.call('GET', path, { query });
  }

  async all<Path extends ListPath>(path: Path, given?: Given<'get', Path>): Promise<Item<Path>[]> {
    const { query } = (given ?? {}) as Parts;
    const items: Item<Path>[] = [];
    let cursor: string | undefined;
    do {
      const page = await this.call<Page<Item<Path>>>('GET', path, { query: { ...query, limit: 1000, cursor } });
      items.push(...page.items);
      cursor = page.nextCursor ?? undefined;
    } while (cursor);
    return items;
  }

  private async call<Body>(method: string, template: string, { header, body, file, ...parts }: Parts = {}) {
    const path = pathOf(template, parts);
    const response = await this.send(path, {
      method,
      headers: { ...header, authorization: `Bearer ${this.key}` },
      body: file ?? JSON.stringify(body),
      duplex: 'half',
    });
    if (!response.ok) throw new Refusal(`${method} ${path}`, response.status, await response.text());
    return (await response.json()) as Body;
  }
}

function pathOf(template: string, { path = {}, query = {} }: Parts): string {
  const filled = template.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(path[name] ?? ''));
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return given.length ? `${filled}?${new URLSearchParams(given).toString()}` : filled;
}
