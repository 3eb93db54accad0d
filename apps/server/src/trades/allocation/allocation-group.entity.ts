import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import type { AllocationMethod, AveragePrice } from '#libs/cfe';

/** One request to allocate. `fill_allocations` has its instructions. */
@Entity('allocation_groups')
export class AllocationGroup {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') member!: string;
  @Column('text') method!: AllocationMethod;
  @Column('json', { nullable: true }) average!: AveragePrice | null;
  @Column('json') findings!: Finding[];
  @Column('text', { nullable: true }) idempotencyKey!: string | null;
  @Column('text') bodySha256!: string;
  @Column('text') allocatedBy!: string;
  @Column('timestamptz') allocatedAt!: Date;
}
