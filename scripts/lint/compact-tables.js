// A Prettier plugin. Prettier pads every cell to its column's widest, which makes lines of 400 characters.
import { doc } from 'prettier';
import { printers as builtIn } from 'prettier/plugins/markdown';

const { hardline, join } = doc.builders;
const RULES = { left: ':--', right: '--:', center: ':-:' };

const line = (cells) => ['| ', join(' | ', cells), ' |'];

function print(path, options, printChild) {
  if (path.node.type !== 'table') return builtIn.mdast.print(path, options, printChild);
  const flat = () => doc.printer.printDocToString(printChild(), { ...options, printWidth: Infinity }).formatted;
  const [head, ...rows] = path.map(() => line(path.map(flat, 'children')), 'children');
  return join(hardline, [head, line(path.node.align.map((side) => RULES[side] ?? '---')), ...rows]);
}

export { parsers } from 'prettier/plugins/markdown';
export const printers = { mdast: { ...builtIn.mdast, print } };
