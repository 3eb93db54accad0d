const PLACEHOLDER = /\{(member|date|sequence)\}/g;

export interface NameParts {
  member: string;
  businessDate: string;
  sequence: number;
}

/** Without all three parts a name would repeat, and a collector would pass over a hidden one. */
export function isNameTemplate(template: string): boolean {
  const parts = template.match(PLACEHOLDER) ?? [];
  return (
    parts.length === 3 && new Set(parts).size === 3 && /^\w[\w.-]{2,200}$/.test(template.replace(PLACEHOLDER, 'x'))
  );
}

export const fileName = (template: string, { member, businessDate, sequence }: NameParts): string =>
  template
    .replace('{member}', member)
    .replace('{date}', businessDate.replaceAll('-', ''))
    .replace('{sequence}', String(sequence).padStart(4, '0'));

/** Of a shape that no collector of the final names should match. */
export const temporaryName = (batchId: string, claim: string, folder?: string): string =>
  `${folder ? `${folder}/` : '.'}clearpost-${batchId}-${claim}.part`;
