import { isUtf8 } from 'node:buffer';
import { LIMITS } from '../limits.js';
import { type Location, reject } from '../problems.js';
import type { ByteSource } from './byte-source.js';

const [NEWLINE, RETURN, SPACE, STAR, PLUS, COMMA, MINUS, POINT, SLASH, ZERO] = Buffer.from('\n\r *+,-./0');
const [QUOTE, DOUBLE_QUOTE, LETTER_D, LETTER_E] = Buffer.from(`'"de`);
const LOWER_CASE_BIT = 0x20;
const CHUNK_BYTES = 1 << 16;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const isSeparator = (byte: number): boolean => byte <= SPACE || byte === COMMA;
const isQuote = (byte: number): boolean => byte === QUOTE || byte === DOUBLE_QUOTE;

export interface NumberRange {
  readonly lowest: number;
  readonly highest: number;
}

/** Splits one file into words, numbers and slashes, holding only a chunk of it at a time. */
export class Scanner {
  /** Two newlines follow the data, so that no loop over a word needs to test for the end. */
  private readonly bytes = Buffer.allocUnsafe(CHUNK_BYTES + 2);
  private position = 0;
  private end = 0;
  private isExhausted = false;
  private line = 1;
  private lineOfLastWord = 0;

  constructor(
    readonly file: string,
    private readonly source: ByteSource,
  ) {}

  get location(): Location {
    return { file: this.file, line: this.line };
  }

  /** Moves to whatever comes next, past blanks and comments, and says what it is. */
  peek(): 'word' | 'slash' | 'end' {
    const { bytes } = this;
    for (;;) {
      this.refill();
      if (this.position >= this.end) return 'end';
      const byte = bytes[this.position];
      if (isSeparator(byte)) {
        if (byte === NEWLINE || (byte === RETURN && bytes[this.position + 1] !== NEWLINE)) this.line++;
        this.position++;
      } else if (byte === MINUS && bytes[this.position + 1] === MINUS) this.skipLine();
      else if (byte === 0xc2 && bytes[this.position + 1] === 0xa0)
        this.position += 2; // No-break space.
      else if (byte === 0xa0)
        this.position++; // The same in Latin-1.
      else if (byte === 0xef && bytes[this.position + 1] === 0xbb)
        this.position += 3; // A joined file's mark.
      else return byte === SLASH ? 'slash' : 'word';
    }
  }

  /** Whatever follows a slash on its line is a remark, so this also takes a slash. */
  skipLine(): void {
    for (this.refill(); this.position < this.end; this.refill()) {
      const byte = this.bytes[this.position];
      if (byte === NEWLINE || byte === RETURN) return;
      this.position++;
    }
  }

  /** What is left of the line, less any comment, without moving on. */
  restOfLine(): string {
    this.refill();
    const { bytes } = this;
    const limit = Math.min(this.end, this.position + LIMITS.wordBytes);
    let stop = this.position;
    while (stop < limit && bytes[stop] !== NEWLINE && bytes[stop] !== RETURN && !this.startsComment(stop)) stop++;
    return this.decode(this.position, stop).trim();
  }

  /** The next word in upper case, if it has a line to itself as a keyword does. Call after `peek`. */
  loneWord(): string | undefined {
    const letter = this.bytes[this.position] | LOWER_CASE_BIT;
    if (this.lineOfLastWord === this.line || letter < 0x61 || letter > 0x7a) return undefined;
    const text = this.restOfLine();
    return /^[\w+-]+$/.test(text) ? text.toUpperCase() : undefined;
  }

  /** Takes the word that `peek` found, with its quotes. A path keeps its slashes. */
  word(isPath = false): string {
    const { bytes } = this;
    const start = this.position;
    const limit = Math.min(this.end, start + LIMITS.wordBytes);
    let stop = start;
    let openQuote = 0;
    for (; stop < limit; stop++) {
      const byte = bytes[stop];
      if (openQuote) {
        if (byte === NEWLINE || byte === RETURN) break;
        if (byte !== openQuote) continue;
        openQuote = 0;
        stop++;
        break;
      }
      if (isQuote(byte) && (stop === start || bytes[stop - 1] === STAR)) openQuote = byte;
      else if (isSeparator(byte) || (byte === 0xc2 && bytes[stop + 1] === 0xa0)) break;
      else if (isPath ? byte === SLASH && isSeparator(bytes[stop + 1]) : byte === SLASH || this.startsComment(stop))
        break;
    }
    this.position = Math.max(stop, start + 1);
    this.lineOfLastWord = this.line;
    if (stop - start >= LIMITS.wordBytes) {
      this.skipLine();
      reject(this.location, `a word is longer than the limit of ${LIMITS.wordBytes} characters`);
    }
    if (openQuote) reject(this.location, 'a quote is not closed on its line');
    return this.decode(start, stop);
  }

  /**
   * The fast path for large arrays: stores plain and repeated numbers, times `scale`, from `target[count]` on, and
   * gives the new count. It stops before anything else, and before a number that does not fit or is out of `range`.
   */
  numbers(target: Float64Array, count: number, scale: number, range: NumberRange): number {
    let filled = count;
    while (this.peek() === 'word') {
      const start = this.position;
      filled = this.numbersInChunk(target, filled, scale, range);
      if (this.position === start) break;
    }
    return filled;
  }

  private numbersInChunk(target: Float64Array, count: number, scale: number, range: NumberRange): number {
    const { bytes } = this;
    const { lowest, highest } = range;
    const safeEnd = this.isExhausted ? this.end : this.end - LIMITS.wordBytes / 2;
    let filled = count;
    let at = this.position;
    let repeat = 1;
    while (at < safeEnd) {
      let byte = bytes[at];
      const start = at;
      const sign = byte === MINUS ? -scale : scale;
      if (byte === MINUS || byte === PLUS) byte = bytes[++at];
      const firstDigit = at;
      let mantissa = 0;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
      if (byte === STAR && repeat === 1 && firstDigit === start && mantissa > 1) {
        repeat = mantissa;
        at++;
        continue;
      }
      let digits = at - firstDigit;
      if (byte === POINT) {
        for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) {
          mantissa = mantissa * 10 + (byte - ZERO);
          exponent--;
        }
        digits -= exponent;
      }
      if ((byte | LOWER_CASE_BIT) === LETTER_E || (byte | LOWER_CASE_BIT) === LETTER_D) {
        byte = bytes[++at];
        const direction = byte === MINUS ? -1 : 1;
        if (byte === MINUS || byte === PLUS) byte = bytes[++at];
        if ((byte - ZERO) >>> 0 >= 10) break;
        let power = 0;
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = power * 10 + (byte - ZERO);
        exponent += direction * power;
      }
      if (digits === 0 || digits > 30 || exponent < -22 || exponent > 22 || at > safeEnd) break;
      if (!(isSeparator(byte) || byte === SLASH) || filled + repeat > target.length) break;
      const value = sign * (exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent]);
      if (value < lowest || value > highest) break;
      if (repeat === 1) target[filled] = value;
      else target.fill(value, filled, filled + repeat);
      filled += repeat;
      repeat = 1;
      this.lineOfLastWord = this.line;
      for (; at < safeEnd && (byte === SPACE || byte === NEWLINE); byte = bytes[++at]) {
        if (byte === NEWLINE) this.line++;
      }
      this.position = at;
    }
    return filled;
  }

  private startsComment(at: number): boolean {
    return this.bytes[at] === MINUS && this.bytes[at + 1] === MINUS;
  }

  private decode(start: number, stop: number): string {
    const text = this.bytes.toString('latin1', start, stop);
    const isWide = /[\x80-\xff]/.test(text) && isUtf8(this.bytes.subarray(start, stop));
    return isWide ? this.bytes.toString('utf8', start, stop) : text;
  }

  /** Keeps at least a word's worth of bytes ahead. */
  private refill(): void {
    if (this.isExhausted || this.end - this.position > LIMITS.wordBytes) return;
    this.bytes.copyWithin(0, this.position, this.end);
    this.end -= this.position;
    this.position = 0;
    while (!this.isExhausted && this.end < CHUNK_BYTES) {
      const count = this.source.read(this.bytes, this.end, CHUNK_BYTES - this.end);
      this.end += count;
      this.isExhausted = count === 0;
    }
    this.bytes.fill(NEWLINE, this.end, this.end + 2);
  }
}
