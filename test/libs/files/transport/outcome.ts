import { openTransport } from '#libs/files/transport';

/** `ok` if the folder can be listed, or else the problem. */
export async function outcomeOf(url, options) {
  try {
    const transport = await openTransport(url, options);
    await transport.list().finally(() => transport.close());
    return 'ok';
  } catch (error) {
    return error.problem ?? error;
  }
}
