import { type Transport, TransportError, type TransportProblem } from '#libs/files/transport';

export interface Probe {
  ok: boolean;
  detail: string;
  advice?: string;
}

const ADVICE: Partial<Record<TransportProblem, string>> = {
  'host-key': "Have the server's owner confirm the key, then put it in sftp.hostKeys.",
  login:
    'Check the user name in the URL, and sftp.keyFile or sftp.password. If they are right, have the account unlocked, and POST /v1/connections/retry.',
  'login-cut': 'Check sftp.password before you try again, since each try may count towards a lock-out.',
  algorithms: "Ask the server's owner which algorithms it takes, and name the missing one in sftp.olderAlgorithms.",
  'no-folder': 'Correct the folder in the URL, or mount the share.',
  invalid: 'Correct the setting that the message names.',
  failed: 'Give the account the right to list the folder.',
};

/** Only lists. A drop folder need not allow even that. */
export async function lookAround(folder: Transport, mustList: boolean): Promise<Probe> {
  try {
    const { length } = await folder.list();
    return { ok: true, detail: `${folder.location} was reached, and holds ${length} file${length === 1 ? '' : 's'}.` };
  } catch (error) {
    if (mustList || !(error instanceof TransportError) || error.problem !== 'failed') throw error;
    return { ok: true, detail: `${folder.location} was reached. It does not allow listing, which is not needed.` };
  }
}

export function failedProbe(error: unknown): Probe {
  if (!(error instanceof TransportError)) throw error;
  const advice =
    ADVICE[error.problem] ??
    'Check the host and port in the URL, and that the firewall or sftp.proxy lets this node through.';
  return { ok: false, detail: error.message, advice };
}
