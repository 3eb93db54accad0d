import { type Command, InvalidArgumentError, Option } from 'commander';
import { isIsoDate } from '#libs/base/calendar';
import { SECOND_DECLARATION, type SecondDeclaration } from '#libs/occ/screening';

export interface InstructionFlags {
  type?: string;
  businessDate?: string;
  extraExchanges?: string[];
  requireQuantityWithAll?: boolean;
}

export interface ScreenFlags {
  members?: string[];
  secondDeclaration?: SecondDeclaration;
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

function members(text: string): string[] {
  const list = text.split(/\s*,\s*/);
  const wrong = list.find((member) => !/^\d{1,5}$/.test(member));
  if (wrong !== undefined) throw new InvalidArgumentError(`"${wrong}" is not a member number. Give up to five digits.`);
  return list.map((member) => member.padStart(5, '0'));
}

/** What the service takes from its settings, for `validate` and `build`. */
export const screensInstructions = (command: Command): Command =>
  command
    .option('--members <number,...>', "the firm's clearing members; any other is a warning", members)
    .addOption(
      new Option('--second-declaration <effect>', 'what OCC does with a second DNED or EED on one position').choices(
        SECOND_DECLARATION,
      ),
    );

/** The file and the flags that `validate`, `build` and `parse` share. */
export const readsInstructions = (command: Command): Command =>
  command
    .argument('<file>', 'a file of instructions, or - for standard input')
    .option('--type <type>', 'the type of every row in a CSV or xlsx file')
    .option('--business-date <YYYY-MM-DD>', 'the business date of instructions that have none', date)
    .option('--extra-exchanges <MIC,...>', 'more exchanges to accept in CMTA transfers', mics)
    .option('--require-quantity-with-all', 'demand a quantity on a DNED or EED that covers the whole position');
