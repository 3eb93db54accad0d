import type { FileEntry } from '#libs/files/transport';

/** A test for names that match any of the patterns, in which `*` stands for any text. */
export function matchesAny(patterns: string[]): (name: string) => boolean {
  const literal = (text: string) => text.replace(/[\\^$.+?()[\]{}|]/g, '\\$&');
  const tests = patterns.map((pattern) => new RegExp(`^${pattern.split('*').map(literal).join('.*')}$`, 'is'));
  return (name) => tests.some((test) => test.test(name));
}

const byNumberAndLetter = new Intl.Collator('en', { numeric: true });

/** A correction must come after what it corrects. Within one tick of the far side's clock, `9` goes before `10`. */
export const oldestFirst = (a: FileEntry, b: FileEntry): number =>
  a.modified.getTime() - b.modified.getTime() || byNumberAndLetter.compare(a.name, b.name);
