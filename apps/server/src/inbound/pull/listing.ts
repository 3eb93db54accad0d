import type { FileEntry } from '#libs/files/transport';

/** A test for names that match any of the patterns, in which `*` stands for any text. */
export function matchesAny(patterns: string[]): (name: string) => boolean {
  const literal = (text: string) => text.replace(/[\\^$.+?()[\]{}|]/g, '\\$&');
  const tests = patterns.map((pattern) => new RegExp(`^${pattern.split('*').map(literal).join('.*')}$`, 'is'));
  return (name) => tests.some((test) => test.test(name));
}

const MARKER = /\.(done|ok|ready|complete|end|eof|flag|trg|trigger)$|^_SUCCESS$/i;

/** It only says that another file is whole. One with any content is a file like any other. */
export const isMarker = ({ name, size }: Pick<FileEntry, 'name' | 'size'>): boolean => !size && MARKER.test(name);

const byNumberAndLetter = new Intl.Collator('en', { numeric: true });

/** A correction must come after what it corrects. Within one tick of the far side's clock, `9` goes before `10`. */
export const oldestFirst = (a: FileEntry, b: FileEntry): number =>
  a.modified.getTime() - b.modified.getTime() || byNumberAndLetter.compare(a.name, b.name);
