/** MICs by everyday acronym: the venues that OCC's guide lists for CMTA transfers. */
export const LISTED_EXCHANGES = new Map(
  Object.entries({
    AMEX: 'XASE',
    BATS: 'BATO',
    BOX: 'XBOX',
    C2: 'C2OX',
    CBOE: 'XCBO',
    CFE: 'XCBF',
    CME: 'XCME',
    ISE: 'XISX',
    NQLX: 'XNQL',
    NSDQ: 'XNDQ',
    ONE: 'XOCH',
    PBOT: 'XPBT',
    PHLX: 'XPHO',
    PSE: 'XPSE',
  }),
);

/** Options venues whose MICs the guide does not list. */
export const NEWER_EXCHANGES = 'EDGO GMNI MCRY XMIO MPRL EMLD SPHR MXOP XBXO ARCO AMXO'.split(' ');

export const LISTED_MICS = [...LISTED_EXCHANGES.values()];
