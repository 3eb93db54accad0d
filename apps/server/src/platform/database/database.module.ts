import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { dataSourceOptions } from './connection.js';
import { DatabaseSettings } from './database.settings.js';

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      inject: [DatabaseSettings],
      useFactory: (settings: DatabaseSettings) => ({ ...dataSourceOptions(settings), autoLoadEntities: true }),
    }),
  ],
})
export class DatabaseModule {}
