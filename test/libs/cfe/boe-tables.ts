/**
 * From the tables of Cboe's BOE version 3 specification for CFE, 1.1.18: each message's type, its MessageLength without
 * repeating groups, and the offset and length of each field that Clearpost reads.
 */
export const TABLES = {
  NewOrder: {
    type: 1008,
    length: 141,
    fields: {
      ClOrdId: [12, 20],
      ClearingFirm: [37, 4],
      Capacity: [67, 1],
      Account: [68, 16],
      OpenClose: [99, 1],
      CMTANumber: [100, 4],
    },
  },
  NewOrderOption: {
    type: 1009,
    length: 142,
    fields: {
      ClOrdId: [12, 20],
      ClearingFirm: [37, 4],
      Capacity: [79, 1],
      Account: [80, 16],
      OpenClose: [107, 1],
      CMTANumber: [108, 4],
      LegCnt: [143, 1],
      LegPositionEffect: [144, 1],
    },
  },
  ModifyOrder: { type: 1002, length: 102, fields: { ClOrdId: [12, 20], OrigClOrdId: [32, 20], ClearingFirm: [52, 4] } },
  QuoteUpdate: {
    type: 1006,
    length: 79,
    fields: {
      QuoteUpdateId: [12, 16],
      ClearingFirm: [28, 4],
      CMTANumber: [36, 4],
      Account: [40, 16],
      Capacity: [58, 1],
      QuoteCnt: [80, 1],
      QuoteSymbol: [81, 6],
      Side: [87, 1],
      OpenClose: [88, 1],
    },
  },
  QuoteUpdateOption: {
    type: 1010,
    length: 79,
    fields: {
      QuoteUpdateId: [12, 16],
      ClearingFirm: [28, 4],
      CMTANumber: [36, 4],
      Account: [40, 16],
      Capacity: [58, 1],
      QuoteCnt: [80, 1],
      QuoteSymbol: [81, 6],
      Side: [87, 1],
      OpenClose: [88, 1],
    },
  },
  OrderAcknowledgement: {
    type: 1501,
    length: 171,
    fields: {
      ClOrdId: [20, 20],
      OrderId: [40, 8],
      Capacity: [71, 1],
      Account: [72, 16],
      ClearingFirm: [88, 4],
      OpenClose: [107, 1],
      CMTANumber: [130, 4],
    },
  },
  OrderAcknowledgementOption: {
    type: 1523,
    length: 174,
    fields: {
      ClOrdId: [20, 20],
      OrderId: [40, 8],
      Capacity: [83, 1],
      Account: [84, 16],
      ClearingFirm: [100, 4],
      OpenClose: [115, 1],
      CMTANumber: [130, 4],
      LegCnt: [175, 1],
      LegPositionEffect: [176, 1],
    },
  },
  OrderModified: {
    type: 1503,
    length: 111,
    fields: { ClOrdId: [20, 20], OrigClOrdId: [40, 20], OrderId: [60, 8], ClearingFirm: [68, 4] },
  },
  OrderExecution: {
    type: 1505,
    length: 101,
    fields: {
      TransactionTime: [12, 8],
      ClOrdId: [20, 20],
      ExecId: [40, 8],
      LastShares: [48, 4],
      LastPx: [52, 8],
      Side: [66, 1],
      Symbol: [67, 8],
      ClearingFirm: [75, 4],
      MaturityDate: [79, 4],
      TradeDate: [85, 4],
      ClearingSize: [89, 4],
      PendingStatus: [93, 1],
      MultilegReportingType: [94, 1],
      SecondaryExecId: [95, 8],
    },
  },
  OrderExecutionOption: {
    type: 1524,
    length: 113,
    fields: {
      TransactionTime: [12, 8],
      ClOrdId: [20, 20],
      ExecId: [40, 8],
      LastShares: [48, 4],
      LastPx: [52, 8],
      Side: [66, 1],
      Symbol: [67, 8],
      ClearingFirm: [75, 4],
      SecurityDesc: [79, 16],
      TradeDate: [97, 4],
      ClearingSize: [101, 4],
      PendingStatus: [105, 1],
      MultilegReportingType: [106, 1],
      SecondaryExecId: [107, 8],
    },
  },
  TradeCancelCorrect: {
    type: 1512,
    length: 102,
    fields: {
      TransactionTime: [12, 8],
      ClOrdId: [20, 20],
      ExecRefId: [40, 8],
      Side: [48, 1],
      ClearingFirm: [50, 4],
      LastShares: [58, 4],
      LastPx: [62, 8],
      CorrectedPrice: [70, 8],
      OrigTime: [78, 8],
      Symbol: [86, 8],
      Capacity: [94, 1],
      MaturityDate: [95, 4],
      OpenClose: [99, 1],
      CMTANumber: [100, 4],
    },
  },
  TradeCancelCorrectOption: {
    type: 1525,
    length: 114,
    fields: {
      TransactionTime: [12, 8],
      ClOrdId: [20, 20],
      ExecRefId: [40, 8],
      Side: [48, 1],
      ClearingFirm: [50, 4],
      LastShares: [58, 4],
      LastPx: [62, 8],
      CorrectedPrice: [70, 8],
      OrigTime: [78, 8],
      Symbol: [86, 8],
      Capacity: [94, 1],
      SecurityDesc: [95, 16],
      OpenClose: [111, 1],
      CMTANumber: [112, 4],
    },
  },
  TASRestatement: {
    type: 1513,
    length: 114,
    fields: {
      TransactionTime: [12, 8],
      ClOrdId: [20, 20],
      ClearingFirm: [40, 4],
      ExecId: [44, 8],
      Side: [52, 1],
      Symbol: [61, 8],
      MaturityDate: [69, 4],
      LastShares: [73, 4],
      LastPx: [77, 8],
      TradeDate: [87, 4],
      ClearingPrice: [91, 8],
      ClearingSymbol: [99, 8],
      MultilegReportingType: [107, 1],
      SecondaryExecId: [108, 8],
    },
  },
  QuoteExecution: {
    type: 1518,
    length: 81,
    fields: {
      TransactionTime: [12, 8],
      QuoteUpdateId: [20, 16],
      OrderId: [36, 8],
      ExecId: [44, 8],
      QuoteSymbol: [52, 6],
      ClearingFirm: [58, 4],
      LastShares: [62, 4],
      LastPx: [66, 8],
      Side: [78, 1],
    },
  },
  TASQuoteRestatement: {
    type: 1520,
    length: 64,
    fields: {
      TransactionTime: [12, 8],
      ExecId: [36, 8],
      QuoteSymbol: [44, 6],
      ClearingSymbol: [50, 8],
      ClearingPrice: [58, 8],
    },
  },
};

/** A message laid out by those tables. Strings are text; numbers are binary, prices in ten-thousandths. */
export function message(name, values, extraBytes = 0) {
  const { type, length, fields } = TABLES[name];
  const bytes = Buffer.alloc(2 + length + extraBytes);
  bytes.set([0xb0, 0xe3]);
  bytes.writeUInt16LE(length + extraBytes, 2);
  bytes.writeUInt16LE(type, 4);
  for (const [field, value] of Object.entries(values)) {
    const [offset, size] = fields[field];
    if (typeof value === 'string') bytes.write(value, offset, size, 'latin1');
    else if (size === 8) bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), offset);
    else bytes.writeUIntLE(value, offset, size);
  }
  return bytes;
}
