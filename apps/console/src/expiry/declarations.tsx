import type { Schemas } from '../api/types.js';
import { SubjectLink } from '../blocks/links.js';
import { Status } from '../blocks/status.js';
import type { Column } from '../blocks/table.js';
import { figure } from '../format/numbers.js';

export const declarationName = ({ type, quantity, all }: { type: string; quantity?: number; all?: boolean }) =>
  `${type === 'do-not-exercise' ? 'Do not exercise' : 'Exercise'} ${all ? 'all' : figure(quantity ?? '')}`;

export const LIVE_DECLARATIONS: Column<Pick<Schemas['ExpiringPosition'], 'declarations'>> = {
  title: 'Declared',
  cell: ({ declarations }) =>
    declarations.map((declaration) => (
      <div key={declaration.id}>
        <SubjectLink subject="instruction" id={declaration.id}>
          {declarationName(declaration)}
        </SubjectLink>
        <br />
        <Status of={declaration.status} />
      </div>
    )),
};
