import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Records the levels of an FT232H's AD0 to AD7, one sample for each change. */
export function probe(sim) {
  const [circuit] = sim.rig.circuits;
  const samples = [circuit.lines & 0xff];
  // Ahead of the panel, whose ACK is a change that follows from this one.
  circuit.listeners.unshift((lines) => samples.push(lines & 0xff));
  return samples;
}

/** What one of sigrok's protocol decoders makes of the samples, a line for each annotation. */
export function decode(samples, decoder, annotations) {
  const folder = mkdtempSync(join(tmpdir(), 'oled-panel-'));
  try {
    const file = join(folder, 'pins.bin');
    writeFileSync(file, Uint8Array.from([...samples, samples.at(-1)]));
    const args = ['-i', file, '-I', 'binary:numchannels=8:samplerate=1000000', '-P', decoder, '-A', annotations];
    const text = execFileSync('sigrok-cli', args, { encoding: 'utf8', env: { PATH: process.env.PATH } });
    return text
      .trim()
      .split('\n')
      .map((line) => line.replace(/^\S+: /, ''));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
