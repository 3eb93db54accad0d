import { ONCE } from '../api/cache.js';
import { api, bodyOf, byId, queries } from '../api/client.js';
import { Page } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Notice } from '../blocks/status.js';
import { usePathId } from '../blocks/use-path-id.js';
import { draftOf } from './form/draft.js';
import { type Destination, InstructionForm } from './form/instruction-form.js';
import { type Submitted, useInstructionTypes } from './types.js';

export function CorrectionPage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/instructions/{id}', byId(id), ONCE);
  return (
    <Page title={`Correction of instruction ${id}`} about="A new instruction, which starts from the cancelled one.">
      <Loaded query={query}>
        {(original) =>
          original.status === 'cancelled' && !original.replacedBy ? (
            <Correction original={original} />
          ) : (
            <Notice tone="attention">Only a cancelled instruction can be corrected, and only once.</Notice>
          )
        }
      </Loaded>
    </Page>
  );
}

/** A reference is held for one member and business date, so only there is it taken over. */
const inPlaceOf = ({ id, reference, member, businessDate }: Submitted): Destination => ({
  route: 'POST /v1/instructions',
  submit(given, query, key) {
    const takesOver =
      reference && !given.reference && given.account.member === member && given.businessDate === businessDate;
    const body = takesOver ? { ...given, reference } : given;
    const params = { query: { ...query, replaces: takesOver ? id : undefined }, header: { 'Idempotency-Key': key } };
    return bodyOf(api.POST('/v1/instructions', { body, params }));
  },
});

function Correction({ original }: { original: Submitted }) {
  const initial = { ...draftOf(original.instruction), reference: '' };
  return (
    <>
      {original.reference && (
        <Notice tone="quiet">
          It takes over the reference <b>{original.reference}</b>, unless you give another, or change the member or the
          business date.
        </Notice>
      )}
      <Loaded query={useInstructionTypes()}>
        {(types) => {
          const type = types.find(({ type }) => type === original.type);
          return type && <InstructionForm type={type} initial={initial} original={initial} to={inPlaceOf(original)} />;
        }}
      </Loaded>
    </>
  );
}
