import { Controller, Get, Post, Query } from '@nestjs/common';
import { FirmTableView, TableOptions } from '../../inbound/tables/firm-tables.schemas.js';
import { FirmTables } from '../../inbound/tables/firm-tables.service.js';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListQuery } from '../../platform/http/listing.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ClosingPriceView, PriceQuery } from './prices.schemas.js';
import { Prices } from './prices.service.js';

@Controller('v1/prices')
export class PricesController {
  constructor(
    private readonly prices: Prices,
    private readonly tables: FirmTables,
  ) {}

  @Get()
  @ListRoute({
    summary: 'The close that counts for each symbol, with its source and date',
    role: 'viewer',
    item: ClosingPriceView,
  })
  list(@Query({ schema: PriceQuery }) query: PriceQuery) {
    return this.prices.list(query);
  }

  @Post('files')
  @TakesFile()
  @Route({
    summary: 'Hand in a table of closing prices, with `symbol` and `close`',
    description: "It replaces the same symbols' prices from the date's earlier tables. OCC's own close outranks it.",
    role: 'submitter',
    firmWide: true,
    status: 201,
    returns: FirmTableView,
  })
  handIn(
    @WhoCalls() caller: Caller,
    @Query({ schema: TableOptions }) { businessDate }: TableOptions,
    @IncomingFile() file: SpooledFile,
  ) {
    return this.prices.handIn(caller, file, businessDate);
  }

  @Get('files')
  @ListRoute({ summary: 'Tables of prices, newest first', role: 'viewer', firmWide: true, item: FirmTableView })
  listFiles(@WhoCalls() caller: Caller, @Query({ schema: ListQuery }) query: ListQuery) {
    return this.tables.list(caller, 'prices', query);
  }

  @Get('files/:id/file')
  @Route({ summary: 'The bytes received', role: 'viewer', firmWide: true, downloads: ['application/octet-stream'] })
  file(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.tables.download(caller, 'prices', id);
  }
}
