import { SqlMigration } from './migration.js';

export class Unchecked1797724800018 extends SqlMigration {
  protected readonly sql = `
    -- Both stay null for what an earlier release balanced or stored.
    ALTER TABLE stock_loan_days ADD not_checked text[];
    ALTER TABLE dds_files ADD passed_over json;
  `;
}
