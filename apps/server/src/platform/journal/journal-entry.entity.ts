import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity('journal')
export class JournalEntry {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') actor!: string;
  @Column('text') subject!: string;
  @Column('text') subjectId!: string;
  @Column('text') action!: string;
  @Column('text', { nullable: true }) member!: string | null;
  @Column('text', { nullable: true }) reason!: string | null;
  @Column('json', { nullable: true }) data!: object | null;
}
