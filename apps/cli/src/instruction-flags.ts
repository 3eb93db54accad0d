import { type Command, InvalidArgumentError } from 'commander';
import { isIsoDate } from '#libs/base/calendar';

export interface InstructionFlags {
  type?: string;
  businessDate?: string;
  extraExchanges?: string[];
  requireQuantityWithAll?: boolean;
}

function date(text: string): string {
  if (!isIsoDate(text)) throw new InvalidArgumentError('It is not a date. Give a real day as YYYY-MM-DD.');
  return text;
}

function mics(text: string): string[] {
  const list = text.split(/\s*,\s*/);
  const wrong = list.find((mic) => !/^[A-Z0-9]{4}$/.test(mic));
  if (wrong !== undefined) throw new InvalidArgumentError(`"${wrong}" is not a MIC. Give four capitals or digits.`);
  return list;
}

/** The file and the flags that `validate`, `build` and `parse` share. */
export const readsInstructions = (command: Command): Command =>
  command
    .argument('<file>', 'a file of instructions, or - for standard input')
    .option('--type <type>', 'the type of every row in a CSV or xlsx file')
    .option('--business-date <YYYY-MM-DD>', 'the business date of instructions that have none', date)
    .option('--extra-exchanges <MIC,...>', 'more exchanges to accept in CMTA transfers', mics)
    .option('--require-quantity-with-all', 'demand a quantity on a DNED or EED that covers the whole position');
