// The simulator against recordings of drivers that are in wide use on real glass.
import { expect, expectGlass } from '../support/expect.js';
import { simulate } from '../support/rig.js';
import { bytesOf, load, replayOn } from '../support/traces.js';

const LUMA =
  'sh1106-128x64 sh1107-128x128 sh1107-64x128 ssd1306-128x64 ssd1309-128x64 ssd1322-256x64 ssd1327-128x128 ssd1331-96x64 ssd1351-128x128 ssd1351-128x128-bgr';
const U8G2 =
  'sh1106-128x64-noname sh1107-128x128-pimoroni sh1107-64x128 ssd1306-128x64-noname ssd1306-72x40-er ssd1312-128x32 ssd1312-128x64-noname ssd1322-256x64-nhd';
const TRACES = [
  ...LUMA.split(' ').map((name) => `luma-${name}`),
  ...U8G2.split(' ').flatMap((name) => [`u8g2-${name}`, `u8g2-${name}-flipped`]),
];

function quirksOf(name) {
  // The two drivers disagree on which way up an SSD1322 is, and luma's default SSD1351 has the rarer colour order.
  return { upsideDown: name.startsWith('u8g2-ssd1322'), bgr: name === 'luma-ssd1351-128x128' };
}

describe('controller traces', () => {
  for (const name of TRACES) {
    it(`shows the picture of ${name}`, async () => {
      const sim = simulate({ panel: name.match(/\w+-\d+x\d+/)[0], bus: 'spi4', quirks: quirksOf(name) });
      expectGlass(sim.panel, await replayOn(sim.panel, name));
    });
  }

  it('reports a rule that a driver breaks, beside its picture', async () => {
    const sim = simulate({ bus: 'spi4' });
    await replayOn(sim.panel, 'u8g2-ssd1306-128x64-noname');
    expect(sim.misuse.map(({ rule }) => rule)).to.include('mixed-addressing');
  });
});

/** Plays the host's side. Returns what was on the bus, the fastest clock period, and the payloads of the reads. */
async function replay(name, options) {
  const trace = await (await load(`usb/${name}.json`)).json();
  const sim = simulate({ ...options, pinCommandNs: 500 });
  const { device, bench, panel } = sim;
  const recording = panel.record();
  const clock = panel.wires.scl | panel.wires.sck;
  const edges = [];
  panel.circuit.listeners.push((lines, changed) => changed & lines & clock && edges.push(bench.ns));
  await device.open();
  await device.selectConfiguration(1);
  const reads = [];
  for (const event of trace.events) {
    if (event.op === 'claimInterface') await device.claimInterface(event.interface);
    if (event.op === 'controlOut') expect((await device.controlTransferOut(event)).status).to.equal('ok');
    if (event.op.startsWith('bulk')) await device.claimInterface(0);
    if (event.op === 'bulkOut') await device.transferOut(event.endpoint, bytesOf(event.data));
    if (event.op === 'bulkIn') {
      const { data } = await device.transferIn(event.endpoint & 15, event.length);
      reads.push({ got: new Uint8Array(data.buffer), recorded: bytesOf(event.data) });
    }
  }
  await device.close();
  const hz = 1e9 / Math.min(...edges.slice(1).map((ns, i) => ns - edges[i]));
  return { sim, wanted: trace.expect, traffic: recording.filter(({ bytes }) => bytes.length > 0), hz, reads };
}

describe('USB traces', () => {
  it("decodes pyftdi's I2C, and acknowledges every byte", async () => {
    const { wanted, traffic, hz, reads } = await replay('ft232h-pyftdi-i2c', { bus: 'i2c' });
    expect(traffic.map(({ address, bytes }) => [address, bytes])).to.deep.equal(
      wanted.transactions.map(({ address, write }) => [address, [...bytesOf(write)]]),
    );
    expect(hz).to.be.closeTo(wanted.clockHz, 1);
    for (const { got, recorded } of reads) {
      expect([...got.subarray(2)].map((byte) => byte & 1)).to.deep.equal(
        [...recorded.subarray(2)].map((byte) => byte & 1),
      );
    }
  });

  for (const bus of ['spi4', 'spi3']) {
    it(`decodes pyftdi's ${bus}`, async () => {
      const { wanted, traffic, hz } = await replay(`ft232h-pyftdi-${bus}`, { bus });
      expect(traffic.map(({ dc, bytes }) => [[...new Set(dc)], bytes])).to.deep.equal(
        wanted.transactions.map(({ dc, mosi }) => [[dc], [...bytesOf(mosi)]]),
      );
      expect(hz).to.be.closeTo(wanted.clockHz, 100);
    });
  }

  it("decodes flashrom's SPI on the CH341A", async () => {
    const { wanted, traffic, reads } = await replay('ch341a-flashrom-rdid', { bridge: 'ch341a', bus: 'spi4' });
    expect(traffic.map(({ bytes }) => bytes)).to.deep.equal(wanted.transactions.map(({ mosi }) => [...bytesOf(mosi)]));
    expect(reads.map(({ got }) => got.length)).to.deep.equal(reads.map(({ recorded }) => recorded.length));
  });
});
