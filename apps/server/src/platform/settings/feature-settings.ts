import type { Type, ValueProvider } from '@nestjs/common';
import type { z } from 'zod';

/** A class, so that Nest injects it by its type. */
export type FeatureSettings<Shape extends z.ZodRawShape> = {
  new (): z.output<z.ZodObject<Shape>>;
  readonly shape: Shape;
};

/** Extend it to declare a feature's keys of the config file. Whoever injects that class is given those keys alone. */
export const featureSettings = <Shape extends z.ZodRawShape>(shape: Shape) =>
  class {
    static readonly shape = shape;
  } as FeatureSettings<Shape>;

export const providerOf = (feature: Type & { shape: object }, all: Record<string, unknown>): ValueProvider => ({
  provide: feature,
  useValue: Object.fromEntries(Object.keys(feature.shape).map((key) => [key, all[key]])),
});
