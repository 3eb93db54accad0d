import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { HttpSettings } from '../../platform/http/http.settings.js';
import { found } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { NoticeBacklog } from './backlog.service.js';
import { ChannelStates } from './channel-states.service.js';
import { testNotice } from './notice.js';
import { type Channel, NotificationsSettings } from './notifications.settings.js';
import { sendNotice } from './send-notice.js';

/** Only the settings name channels, so no caller can make the service send anything anywhere else. */
@Injectable()
export class NoticeChannels {
  constructor(
    private readonly db: DataSource,
    private readonly backlog: NoticeBacklog,
    private readonly states: ChannelStates,
    private readonly journal: Journal,
    private readonly settings: NotificationsSettings,
    private readonly http: HttpSettings,
  ) {}

  async list() {
    const views = [];
    for (const channel of this.settings.notifications.channels) views.push(await this.view(channel));
    return views;
  }

  /** One that arrives also ends the wait after a failure. */
  async test(actor: string, name: string) {
    const channel = found(
      this.settings.notifications.channels.find((each) => each.name === name),
      `channel ${name} in the settings`,
    );
    await this.states.get(name);
    const change = { subject: 'notice-channel', subjectId: name, action: 'tested', member: null };
    await this.db.transaction((tx) => this.journal.record(tx, actor, change));
    const notice = testNotice(name, { id: randomUUID(), publicUrl: this.http.publicUrl });
    const { refusal, shortfall } = await sendNotice(channel, notice, this.settings);
    if (!refusal) await this.states.succeeded(name, shortfall);
    return { sent: !refusal, error: refusal?.message ?? shortfall ?? null };
  }

  private async view(channel: Channel) {
    const { name, type, urgencies, members = null } = channel;
    const destination = channel.type === 'email' ? channel.to.join(', ') : new URL(channel.url).origin;
    const waiting = await this.backlog.count(channel);
    return { ...(await this.states.get(name)), type, destination, urgencies, members, waiting };
  }
}
