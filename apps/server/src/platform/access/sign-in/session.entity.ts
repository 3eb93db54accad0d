import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Of a person, of a stored key, or of the admin key in the settings: exactly one. */
@Entity('sessions')
export class SessionEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  /** Of the token in the cookie. */
  @Column('text') sha256!: string;
  @Column('bigint', { nullable: true }) personId!: string | null;
  @Column('bigint', { nullable: true }) keyId!: string | null;
  /** A hash of token and key together: it stops fitting when the key changes, and is no help in guessing the key. */
  @Column('text', { nullable: true }) adminKeyProof!: string | null;
  @Column('timestamptz') lastSeenAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
}
