import type { Rule } from '../declare/declaration.js';
import { contracts, flag, optional } from '../declare/field.js';

/** A declaration at expiry covers a quantity, or the whole of the final long position. */
export const quantityOrAll = (help: string) => ({
  quantity: optional(contracts({ min: 0 }, { fixml: 'Qty/@Long', label: 'Quantity', help })),
  all: flag('ALL', {
    fixml: '@Txt',
    label: 'All',
    help: 'Covers the whole final long position, whatever the quantity says.',
  }),
});

export const quantityUnlessAll: Rule<{ quantity?: number; all?: true }> = {
  says: '`quantity` is required unless `all` is true. With `all`, OCC ignores a quantity, which is sent as given with a warning.',
  check({ quantity, all }, checking) {
    const demanded = checking.options.requireQuantityWithAll;
    if (!checking.given('quantity') && (demanded || !checking.given('all'))) {
      const fix = demanded ? 'Give one, even for the whole position' : 'Give one, or declare the whole position (all)';
      checking.error('missing-field', 'quantity', `The quantity is missing. ${fix}.`);
    }
    if (all && quantity !== undefined && !demanded) {
      const message = `This covers the whole position, not quantity ${quantity}. Keep only the one that you mean.`;
      checking.warning('quantity-overridden', 'quantity', message);
    }
  },
};
