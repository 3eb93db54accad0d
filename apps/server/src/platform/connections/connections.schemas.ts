import { z } from 'zod';

const ProbeView = z.object({ ok: z.boolean(), detail: z.string(), advice: z.string().optional() });

export const ConnectionsView = z.object({ outbound: ProbeView, inbound: ProbeView }).meta({ id: 'Connections' });
