import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ELIGIBLE, entry, EVERY_TYPE, OPTION_POSITION, POSITION, PRICE, PRODUCT, record, TRADE } from './messages.js';

/** Tags of the FIXML schema that few records read or none, among them all that speak of options and futures elsewhere. */
const ATTRIBUTES = ['MatDt', 'Mult', 'SecTyp', 'PutCall', 'StrkCcy', 'MktSegID', 'Acct', 'Rate', 'constructor'];
const OF_A_SERIES = ['CFI', 'MMY', 'StrkPx'];
const VALUES = ['', '1', '5', 'OPT', 'XXXXXX', 'ESVUFR', 'OCASPS', 'FFICSX', '20270115', 'STOCKLOAN', 'OCC'];
const ELEMENTS = [
  '<Undly Sym="AAPL" ID="037833100" Src="1" Prod="5"/>',
  '<Leg CFI="OCASPS" MMY="20270115" StrkPx="5"/>',
  '<Pty ID="Z" R="99"><Sub ID="Q" Typ="26"/></Pty>',
  '<Amt Typ="PREM" Amt="1"/>',
  '<Hdr SID="OCC" TID="00311"/>',
  '<SetInst><Pty ID="DTC" R="21"/><Pty ID="0001" R="17"/></SetInst>',
  '<Note>text</Note>',
];

const START_TAG = /<(\w+)([^>]*?)(\/?)>/g;

/** A further underlying does change what a product delivers. */
const isDeliverable = (xml, element = '') => xml === PRODUCT && element.startsWith('<Undly');

/** Each addition goes to one of the elements that the message had. */
function extended(xml, additions) {
  const tags = xml.match(START_TAG).length;
  let at = 0;
  return xml.replace(START_TAG, (_, name, attributes, empty) => {
    const here = additions.filter(({ where, element }) => where % tags === at && !isDeliverable(xml, element));
    at++;
    for (const { attribute, value } of here) {
      const isRead = OF_A_SERIES.includes(attribute) && name === 'Instrmt' && !attributes.includes('Prod="5"');
      if (attribute && !isRead && !attributes.includes(` ${attribute}=`)) attributes += ` ${attribute}="${value}"`;
    }
    return `<${name}${attributes}>${here.map(({ element = '' }) => element).join('')}${empty && `</${name}>`}`;
  });
}

describe('a tag that OCC adds without notice', () => {
  it('changes neither the type of a message nor its known fields', () => {
    const addition = fc.oneof(
      fc.record({
        where: fc.nat(),
        attribute: fc.constantFrom(...ATTRIBUTES, ...OF_A_SERIES),
        value: fc.constantFrom(...VALUES),
      }),
      fc.record({ where: fc.nat(), element: fc.constantFrom(...ELEMENTS) }),
    );
    return fc.assert(
      fc.asyncProperty(fc.constantFrom(...EVERY_TYPE), fc.array(addition, { maxLength: 12 }), async (xml, more) => {
        expect({ ...(await record(extended(xml, more))), unknown: [] }).toEqual({
          ...(await record(xml)),
          unknown: [],
        });
      }),
      { numRuns: 900 },
    );
  });

  it.each([
    ['stock-loan-position', POSITION.replace('Prod="5"', '$& CFI="OCASPS" MMY="20270115" StrkPx="5"')],
    ['stock-loan-trade', TRADE.replaceAll('ID="OCC"', 'ID="GRP1"')],
    ['security-price', PRICE.replace('Prod="5"', 'CFI="XXXXXX" MMY="20270115"')],
    ['security-price', PRICE.replace('<Instrmt', '<Hdr SID="HUB" TID="DESK"/>$&')],
    ['position', OPTION_POSITION.replace('CFI', 'ID="037833100" Src="1" Prod="5" $&')],
    ['position', OPTION_POSITION.replace('<Instrmt', '<Pty ID="0722" R="17"/>$&')],
    ['product', PRODUCT.replace('CFI', 'ID="037833100" Src="1" $&')],
    [
      'product',
      PRODUCT.replace('CFI', 'Prod="5" MMY="20270115" $&').replace('<Undly', '<MktSegGrp MktSegID="OPT"/>$&'),
    ],
    ['eligible-security', ELIGIBLE.replace('Prod="5"', 'CFI="OCASPS" StrkMult="1"')],
  ])('leaves a %s what it is', async (type, xml) => expect((await record(xml)).type).toBe(type));
});

describe('a message that shows no class', () => {
  it.each([
    [PRICE.replace('Instrmt', 'Instrmnt'), 'though it has <Instrmnt>'],
    [PRICE.replace(' Src="1" Prod="5"', ''), 'neither a stock'],
    [POSITION.replaceAll('PosRpt', 'POSRPT'), 'spells <PosRpt>'],
  ])('is kept with a warning', async (xml, words) => {
    expect(await entry(xml)).toMatchObject({
      record: { type: 'other' },
      warnings: [{ code: 'dds-unclassified', message: expect.stringContaining(words) }],
    });
  });

  it("is not an option's price", async () => {
    expect((await entry(PRICE.replace(/ID="037833100".*Prod="5"/, 'CFI="OPASPS"'))).warnings).toEqual([]);
  });
});
