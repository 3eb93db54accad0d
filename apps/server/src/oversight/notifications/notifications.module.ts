import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { NoticeBacklog } from './backlog.service.js';
import { ChannelState } from './channel-state.entity.js';
import { ChannelStates } from './channel-states.service.js';
import { NoticeChannelsController } from './channels.controller.js';
import { NoticeChannels } from './channels.service.js';
import { Notifier } from './notifier.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([ChannelState])],
  controllers: [NoticeChannelsController],
  providers: [NoticeBacklog, ChannelStates, Notifier, NoticeChannels],
})
export class NotificationsModule {}
