import { List } from '@mantine/core';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api, bodyOf } from '../../api/client.js';
import type { Instruction, Route } from '../../api/types.js';
import { useLiveCheck } from '../../api/use-live-check.js';
import { Action } from '../../blocks/action.js';
import { LateReason } from '../../blocks/late-reason.js';
import { Panel, Split } from '../../blocks/page.js';
import { Loaded } from '../../blocks/states.js';
import { type InstructionType, type Submitted, whereItStands } from '../types.js';
import { Changes } from './changes.js';
import { type Draft, draftOf, typedOf } from './draft.js';
import { Fields } from './fields.js';
import { Consequence, Preview } from './preview.js';

export interface Destination {
  route: Route;
  submit: (body: Instruction, query: { lateReason?: string }, idempotencyKey: string) => Promise<Submitted>;
}

interface Props {
  type: InstructionType;
  initial: Draft;
  /** Of a repair: what OCC rejected. */
  original?: Draft;
  to: Destination;
}

const queryOf = ({ lateReason }: Draft) => ({ lateReason: lateReason?.trim() || undefined });

export function InstructionForm({ type, initial, original, to }: Props) {
  const navigate = useNavigate();
  const [draft, setDraft] = useState(initial);
  const set = (path: string, value: string) => setDraft((before) => ({ ...before, [path]: value }));
  const { query, current } = useLiveCheck(draft, (typed) =>
    bodyOf(
      api.POST('/v1/instructions/typed/dry-run', { body: typedOf(type, typed), params: { query: queryOf(typed) } }),
    ),
  );
  const findings = query.data?.findings ?? [];
  // What is sent is what the server checked and described, with its business date filled in.
  const checked = current?.valid && current.instruction;

  const review = (
    <Action
      route={to.route}
      label="Review and submit"
      title={`${type.title}: submit it?`}
      confirm="Submit"
      primary
      danger={type.irrevocable}
      send={checked ? (_, key) => to.submit(checked, queryOf(draft), key) : undefined}
      done={whereItStands}
      onDone={({ id }) => void navigate(`/instructions/${id}`)}
    >
      {current && <Consequence of={current} irrevocable={type.irrevocable} />}
      {original && checked && <Changes type={type} from={original} to={draftOf(checked)} />}
    </Action>
  );

  return (
    <Split
      main={
        <Panel>
          <Fields type={type} draft={draft} findings={findings} onChange={set} />
        </Panel>
      }
      aside={
        <>
          <Panel title="Preview" actions={review}>
            <Loaded query={query}>{(dryRun) => <Preview type={type} of={dryRun} />}</Loaded>
            <LateReason findings={findings} value={draft.lateReason} onChange={(value) => set('lateReason', value)} />
          </Panel>
          {type.rules.length > 0 && (
            <Panel title="Rules">
              <List size="sm" spacing={4}>
                {type.rules.map((rule) => (
                  <List.Item key={rule}>{rule.replaceAll('`', '')}</List.Item>
                ))}
              </List>
            </Panel>
          )}
        </>
      }
    />
  );
}
