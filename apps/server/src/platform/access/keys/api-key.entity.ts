import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Role } from '../../http/caller.js';

@Entity('api_keys')
export class ApiKey {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') name!: string;
  /** A key is 256 random bits, so a fast hash is enough. */
  @Column('text') sha256!: string;
  @Column('text') role!: Role;
  @Column('text', { array: true, nullable: true }) members!: string[] | null;
  @Column('text') createdBy!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('timestamptz', { nullable: true }) revokedAt!: Date | null;
}
