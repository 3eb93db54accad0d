import { Controller, Get, Post, Query } from '@nestjs/common';
import { FirmTableView, TableOptions } from '../../inbound/tables/firm-tables.schemas.js';
import { FirmTables } from '../../inbound/tables/firm-tables.service.js';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListQuery } from '../../platform/http/listing.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { BookQuery, BookView, HeldPositionQuery, HeldPositionView } from './positions.schemas.js';
import { HeldPositions } from './positions.service.js';

@Controller('v1/positions')
export class HeldPositionsController {
  constructor(
    private readonly positions: HeldPositions,
    private readonly tables: FirmTables,
  ) {}

  @Get()
  @ListRoute({
    summary: "Option and futures positions by symbol, and how OCC's report differs",
    role: 'viewer',
    item: HeldPositionView,
  })
  list(@WhoCalls() caller: Caller, @Query({ schema: HeldPositionQuery }) query: HeldPositionQuery) {
    return this.positions.list(caller, query);
  }

  @Get('books')
  @ListRoute({
    summary: 'The members whose instructions are checked against positions, and by which source',
    role: 'viewer',
    item: BookView,
  })
  books(@WhoCalls() caller: Caller, @Query({ schema: BookQuery }) query: BookQuery) {
    return this.positions.books(caller, query);
  }

  @Post('files')
  @TakesFile()
  @Route({
    summary: 'Hand in a table of option and futures positions',
    description: 'All or nothing. For each member that it names, it replaces any earlier table of that date.',
    role: 'submitter',
    status: 201,
    returns: FirmTableView,
  })
  handIn(
    @WhoCalls() caller: Caller,
    @Query({ schema: TableOptions }) { businessDate }: TableOptions,
    @IncomingFile() file: SpooledFile,
  ) {
    return this.positions.handIn(caller, file, businessDate);
  }

  @Get('files')
  @ListRoute({ summary: 'Tables of positions, newest first', role: 'viewer', item: FirmTableView })
  listFiles(@WhoCalls() caller: Caller, @Query({ schema: ListQuery }) query: ListQuery) {
    return this.tables.list(caller, 'positions', query);
  }

  @Get('files/:id/file')
  @Route({ summary: 'The bytes received', role: 'viewer', downloads: ['application/octet-stream'] })
  file(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.tables.download(caller, 'positions', id);
  }
}
