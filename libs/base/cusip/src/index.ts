const CUSIP_CHARACTERS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*@#';

/** Nine characters, of which the last is the check digit. */
export function isCusip(cusip: string): boolean {
  if (!/^[0-9A-Z*@#]{8}\d$/.test(cusip)) return false;
  let sum = 0;
  for (let at = 0; at < 9; at++) {
    const value = CUSIP_CHARACTERS.indexOf(cusip.charAt(at)) * (at % 2 ? 2 : 1);
    sum += Math.floor(value / 10) + (value % 10);
  }
  return sum % 10 === 0;
}
