import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Archive } from '../../platform/archive/archive.service.js';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { download } from '../../platform/http/download.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ReasonBody } from '../../platform/http/schemas.js';
import { BooksDetailView, BooksOptions, BooksQuery, BooksView } from './books.schemas.js';
import { Books } from './books.service.js';

@Controller('v1/stock-loan/books')
export class BooksController {
  constructor(
    private readonly books: Books,
    private readonly archive: Archive,
  ) {}

  @Post()
  @TakesFile()
  @Route({
    summary: "Upload the firm's own positions: JSON, JSON Lines, CSV or xlsx",
    description:
      'They replace earlier books of the same member and date. A file with an error is refused whole: a 422.',
    role: 'submitter',
    status: 201,
    returns: BooksDetailView,
  })
  upload(
    @WhoCalls() caller: Caller,
    @Query({ schema: BooksOptions }) options: BooksOptions,
    @IncomingFile() file: SpooledFile,
  ) {
    return this.books.upload(caller, file, options);
  }

  @Get()
  @ListRoute({ summary: 'Uploads of books, newest first', role: 'viewer', item: BooksView })
  list(@WhoCalls() caller: Caller, @Query({ schema: BooksQuery }) query: BooksQuery) {
    return this.books.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'An upload of books, with its findings', role: 'viewer', returns: BooksDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.books.get(caller, id);
  }

  @Get(':id/file')
  @Route({ summary: 'The bytes uploaded', role: 'viewer', downloads: ['application/octet-stream'] })
  async file(@WhoCalls() caller: Caller, @Id() id: string) {
    const { sha256, name, size } = await this.books.get(caller, id);
    return download(this.archive.read(sha256), name, undefined, size);
  }

  @Post(':id/withdraw')
  @Route({
    summary: 'Withdraw books uploaded by mistake, which clears their breaks',
    role: 'submitter',
    returns: BooksDetailView,
  })
  withdraw(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    return this.books.withdraw(caller, id, reason);
  }
}
