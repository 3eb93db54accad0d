import { Column, Entity, type EntityManager, IsNull, PrimaryGeneratedColumn } from 'typeorm';

/** Only pauses in force are kept. The journal has the rest. */
@Entity('pauses')
export class Pause {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  /** Null for every member. */
  @Column('text', { nullable: true }) member!: string | null;
  /** Whoever paused is limited to no member, so one who is cannot resume. */
  @Column('boolean') byFirm!: boolean;
  @Column('text') reason!: string;
  @Column('text') pausedBy!: string;
  @Column('timestamptz') pausedAt!: Date;
}

/** The member's own pause, or that of all. */
export const pauseOf = (db: EntityManager, member: string): Promise<Pause | null> =>
  db.findOneBy(Pause, [{ member }, { member: IsNull() }]);

/** SQL: sending is paused for the member of this table's row. */
export const isPaused = (table: string): string =>
  `EXISTS (SELECT FROM pauses WHERE coalesce(pauses.member, ${table}.member) = ${table}.member)`;
