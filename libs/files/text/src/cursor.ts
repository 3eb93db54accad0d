/** The line and column reached in a text that goes by in pieces. LF, CRLF and CR each end a line. */
export class Cursor {
  private afterCarriageReturn = false;

  constructor(
    public line = 1,
    public column = 1,
  ) {}

  pass(text: string): this {
    if (!text) return this;
    let lineStart = this.afterCarriageReturn && text[0] === '\n' ? 1 : 0;
    const ends = text.includes('\r') ? text.replaceAll('\r\n', ' \n').replaceAll('\r', '\n') : text;
    for (let end = ends.indexOf('\n', lineStart); end >= 0; end = ends.indexOf('\n', lineStart)) {
      lineStart = end + 1;
      this.line++;
      this.column = 1;
    }
    this.column += text.length - lineStart;
    this.afterCarriageReturn = text.endsWith('\r');
    return this;
  }

  get place(): { line: number; column: number } {
    return { line: this.line, column: this.column };
  }
}
