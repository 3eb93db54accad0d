import { expect, test } from 'vitest';
import { arrivals, office, sftpOffice } from './office.js';

test("several nodes send each instruction once, and each member's in order", async () => {
  const running = { jobs: { enabled: true }, batches: { everySeconds: 1 } };
  const { api, occ } = await sftpOffice(running);
  const { databaseUrl, outbound, sftp } = api.settings;
  const other = () => office({ ...running, databaseUrl, outbound, sftp });
  const nodes = [api, await other(), await other()];
  const collected = occ.collect();
  const members = ['00111', '00222', '00333'];
  const quantities = [1, 2, 3, 4, 5, 6];
  await Promise.all(
    members.map(async (member) => {
      for (const quantity of quantities) {
        await nodes[quantity % 3].submit(quantity, { member });
        await Promise.all(nodes.map((node) => node.send()));
      }
    }),
  );
  await expect.poll(() => api.statuses('instructions')).toEqual(Array(18).fill('sent'));
  for (const member of members)
    expect(arrivals(collected.filter(({ name }) => name.startsWith(member)))).toEqual(quantities);
});
