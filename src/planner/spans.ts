// One row of bits, covered by spans. A gap is bridged when writing it costs no more than starting a new span.

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Smears a row: sets the `gap` bits above each set bit, which joins the changes that are cheaper to write as one span. */
function smear(bits: number, gap: number): number {
  if (gap >= 31) return bits | -bits;
  for (let done = 0; done < gap;) {
    const step = Math.min(done + 1, gap - done);
    bits |= bits << step;
    done += step;
  }
  return bits;
}

/**
 * The cost in cells of covering a band `height` rows tall, whose rows have the union `mask`. It works a word at a time,
 * so a checkerboard takes no longer than a block: smearing joins the bits that share a span, and adds `gap` to each span.
 */
export function spanCost(mask: Int32Array, height: number, overhead: number): number {
  const gap = Math.min(32 * mask.length, (overhead / height) | 0);
  let covered = 0;
  let spans = 0;
  let carry = 0;
  let top = 0;
  for (let word = 0; word < mask.length; word++) {
    const bits = mask[word];
    if (bits === 0 && carry === 0) {
      top = 0;
      continue;
    }
    const lit = smear(bits, gap) | (carry >= 32 ? -1 : ~(-1 << carry));
    covered += countBits(lit);
    spans += countBits(lit & ~((lit << 1) | top));
    top = lit >>> 31;
    carry = Math.max(0, bits ? gap - Math.clz32(bits) : carry - 32);
  }
  return (covered + carry - spans * gap) * height + spans * overhead;
}

/** Writes the left and right edge of each span, and returns how many numbers that is. */
export function findSpans(mask: Int32Array, gap: number, out: Int32Array): number {
  let count = 0;
  for (let word = 0; word < mask.length; word++) {
    // Smearing less than the whole gap joins nothing that should stay apart, and saves visiting every small run.
    const bits = mask[word];
    for (let lit = smear(bits, Math.min(gap, 31)); lit;) {
      const lowest = lit & -lit;
      const remaining = lit & (lit + lowest);
      const left = 32 * word + lowestBit(lit);
      const right = 32 * word + 32 - Math.clz32(bits & (lit ^ remaining));
      if (count === 0 || left - out[count - 1] > gap) {
        out[count] = left;
        count += 2;
      }
      out[count - 1] = right;
      lit = remaining;
    }
  }
  return count;
}
