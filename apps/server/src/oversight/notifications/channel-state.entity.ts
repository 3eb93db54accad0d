import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('notice_channels')
export class ChannelState {
  @PrimaryColumn('text') name!: string;
  @Column('integer') failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
  /** The end of the wait for a burst to gather, or of that after a failure. Null while nothing waits. */
  @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastSentAt!: Date | null;
}
