import { quote, reject } from './problems.js';
import { type ByteSource, openByteSource } from './syntax/byte-source.js';

const [NEWLINE, SPACE, PLUS, MINUS, POINT, ZERO, LOWER_E] = [...'\n +-.0e'].map((text) => text.charCodeAt(0));
const BUFFER_BYTES = 1 << 20;
/** Doubles hold these exactly, so one multiplication or division by them rounds correctly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** Reads lines of numbers straight from a file's bytes, since there may be many millions. */
export class NumberLines {
  line = 0;
  private readonly source: ByteSource;
  private readonly bytes = Buffer.alloc(BUFFER_BYTES + 1);
  private position = -1;
  private filled = 0;
  /** Where the buffer's last whole line ends. */
  private limit = 0;

  constructor(readonly file: string) {
    try {
      this.source = openByteSource(file);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      reject(this, `cannot be read: ${code === 'ENOENT' ? 'there is no such file' : message}`);
    }
  }

  close(): void {
    this.source.close();
  }

  /** Moves to the next line that is not blank, and returns its first byte, or -1 at the end. The last must be used up. */
  nextLine(): number {
    if (this.line > 0 && this.peek() !== NEWLINE) reject(this, `${quote(this.rest())} is one item too many`);
    for (;;) {
      if (++this.position >= this.limit && !this.refill()) return -1;
      this.line++;
      if (this.peek() !== NEWLINE) return this.peek();
    }
  }

  /** Takes what is left of the line. */
  rest(): string {
    const start = this.position;
    this.position = this.bytes.indexOf(NEWLINE, start);
    return this.bytes.toString('utf8', start, this.position).trim();
  }

  /** Takes the line's next item, which is described as `what` if it is no number. */
  number(what: string): number {
    const { bytes } = this;
    const first = this.peek();
    if (first === NEWLINE) reject(this, `${what} is missing`);
    const start = this.position;
    let at = first === MINUS || first === PLUS ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    let power = point < 0 ? 0 : point - digits;
    if ((bytes[at] | 32) === LOWER_E) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const exponentStart = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = 10 * exponent + bytes[at] - ZERO;
      power += sign * exponent;
      if (at === exponentStart) digits = 0;
    }
    const isPlain = digits > 0 && bytes[at] <= SPACE;
    while (bytes[at] > SPACE) at++;
    this.position = at;
    if (isPlain && mantissa < 2 ** 53 && Math.abs(power) < POWERS_OF_TEN.length) {
      const magnitude = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
      return first === MINUS ? -magnitude : magnitude;
    }
    const text = bytes.toString('latin1', start, at);
    // Fortran writes exponents with a D.
    const value = isPlain ? Number(text) : NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : Number.NaN;
    return Number.isFinite(value) ? value : reject(this, `${what} must be a finite number, not ${quote(text)}`);
  }

  private peek(): number {
    const { bytes } = this;
    while (bytes[this.position] <= SPACE && bytes[this.position] !== NEWLINE) this.position++;
    return bytes[this.position];
  }

  private refill(): boolean {
    const { bytes } = this;
    let filled = bytes.copy(bytes, 0, this.limit, this.filled);
    for (let count = 1; count > 0 && filled < BUFFER_BYTES; filled += count) {
      count = this.source.read(bytes, filled, BUFFER_BYTES - filled);
    }
    if (filled === 0) return false;
    if (filled < BUFFER_BYTES && bytes[filled - 1] !== NEWLINE) bytes[filled++] = NEWLINE;
    this.filled = filled;
    this.limit = bytes.lastIndexOf(NEWLINE, filled - 1) + 1;
    this.position = 0;
    if (this.limit === 0) reject({ file: this.file, line: this.line + 1 }, 'the line is longer than a megabyte');
    return true;
  }
}
