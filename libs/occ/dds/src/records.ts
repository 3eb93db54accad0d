import type { DdsRecord } from '#libs/occ/dds-schemas';

export type { DdsRecord };
export type DdsType = DdsRecord['type'];
export type RecordOf<Type extends DdsType> = Extract<DdsRecord, { type: Type }>;

export type StockLoanTrade = RecordOf<'stock-loan-trade'>;
export type StockLoanPosition = RecordOf<'stock-loan-position'>;
export type StockLoanAdjustment = RecordOf<'stock-loan-adjustment'>;
export type EligibleSecurity = RecordOf<'eligible-security'>;
export type SecurityPrice = RecordOf<'security-price'>;
export type EndOfDay = RecordOf<'end-of-day'>;
export type PositionMaintenanceReport = RecordOf<'position-maintenance-report'>;
export type TradeCaptureReport = RecordOf<'trade-capture-report'>;
export type AllocationReport = RecordOf<'allocation-report'>;
export type PositionReport = RecordOf<'position'>;
export type ProductDefinition = RecordOf<'product'>;
export type SeriesList = RecordOf<'series-list'>;
export type AssignmentReport = RecordOf<'assignment'>;
export type OtherMessage = RecordOf<'other'>;

export type Acknowledgement = PositionMaintenanceReport | TradeCaptureReport | AllocationReport;
export type LoanSide = StockLoanTrade['lender'];
export type DdsAccount = LoanSide['account'];
export type DdsInstrument = PositionReport['instrument'];
export type Security = StockLoanTrade['security'];
export type UnknownPart = NonNullable<StockLoanTrade['unknown']>[number];
