import { chooseDevice, chromePolicy, describeWiring, openDisplay, watchDisplay } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectError, expectGlass } from '../support/expect.js';
import { noisePicture } from '../support/pictures.js';
import { label, MAIN_LINKS, open, openOn, simulate } from '../support/rig.js';

const BASE = { panel: 'ssd1309-128x64', bridge: 'ft232h' };

describe('bad options', () => {
  for (const [options, code, ...words] of [
    [{ panel: 'ssd9999' }, 'unknown-panel', 'ssd1312-96x16', 'ssd1351-128x128'],
    [{ panel: 'ssd1306-128x46' }, 'unknown-panel', 'Did you mean "ssd1306-128x'],
    [{ panel: 'constructor' }, 'unknown-panel'],
    [{ panel: undefined }, 'unknown-panel', 'No panel is named'],
    [{ bridge: 'ft323h' }, 'unknown-bridge', 'Did you mean "ft232h"', 'micropython'],
    [{ bus: 'spi3' }, 'unsupported-bus', 'i2c or spi4'],
    [{ panel: 'ssd1351-128x128', bridge: 'i2cdriver' }, 'unsupported-bus', 'no bus in common', 'spidriver'],
    [{ bus: 'spi4', pins: { dc: 'AD3' } }, 'pin-clash', 'AD3', 'Free pins'],
    [{ pins: { reset: 'AD0' } }, 'pin-clash', 'AD0'],
    [{ pins: { rest: 'AD6' } }, 'bad-option', 'Did you mean "reset"'],
    [{ bridge: 'micropython', pins: { sda: '4);import os#' } }, 'bad-option', 'GPIO0 to'],
    [{ rotation: 45 }, 'bad-option', '0, 90, 180, 270'],
    [{ contrast: 50 }, 'bad-option', '0 to 1'],
    [{ address: '0x1ff' }, 'bad-option', '0x3C'],
    [{ supply: 'internal' }, 'bad-option', 'external'],
    [{ clockHz: 0 }, 'bad-option', 'clockHz'],
    [{ refreshMs: -1 }, 'bad-option', 'refreshMs'],
    [{ rotate: 90 }, 'bad-option', 'rotation'],
  ]) {
    it(`refuses ${JSON.stringify(options)} before it touches the device`, async () => {
      const sim = simulate();
      await expectError(() => openDisplay({ ...BASE, ...options, device: sim.device }), code, ...words);
      expect(sim.stats.transfers).to.equal(0);
    });
  }

  it('refuses a missing device, or one of the wrong kind', async () => {
    await expectError(() => openDisplay(BASE), 'bad-option', 'USBDevice');
    await expectError(
      () => openDisplay({ ...BASE, device: simulate({ bridge: 'micropython' }).device }),
      'wrong-device',
      'USBDevice',
    );
    await expectError(
      () => openDisplay({ ...BASE, device: simulate({ bridge: 'ch347' }).device }),
      'wrong-device',
      '0403:6014',
    );
  });
});

describe('settings as people type them', () => {
  it('takes any case, spaces and ×', () => {
    const typed = {
      panel: ' SSD1309-128×64 ',
      bridge: ' FT232H',
      bus: 'SPI4 ',
      pins: 'DC = d6, RST: none',
      dither: 'Floyd Steinberg',
    };
    expect(describeWiring(typed)).to.deep.include({
      bus: 'spi4',
      pins: { sck: 'AD0', mosi: 'AD1', cs: 'AD3', dc: 'AD6' },
    });
  });

  it(
    'takes an address in each of its forms',
    virtually(async () => {
      for (const [wired, ...forms] of [
        [0x3c, 0x3c, '0x3C', '3C', ' 3c ', '60', 60, '0x78', 0x78, '78'],
        [0x3d, '0X3d', '61', '0x7A', undefined],
      ]) {
        for (const address of forms)
          expect((await openOn(simulate({ address: wired }), { address })).address).to.equal(wired);
      }
    }),
  );
});

describe('bad frames', () => {
  it(
    'are refused, and the picture stays',
    virtually(async () => {
      const { sim, display } = await open();
      const picture = noisePicture('ssd1306', display, 1);
      await display.draw(picture);
      await expectError(() => display.draw(new ImageData(64, 128)), 'bad-frame', '64x128', '128x64', 'rotation');
      await expectError(() => display.draw({ width: 128, height: 64, data: new Uint8Array(10) }), 'bad-frame', '32768');
      await expectError(() => display.draw(null), 'bad-frame');
      await expectError(() => display.setContrast(7), 'bad-option');
      expectGlass(sim.panel, picture);
      await display.close();
      await expectError(() => display.draw(picture), 'closed');
    }),
  );
});

describe('opening', () => {
  const isOpen = ({ device }) => device.opened ?? Boolean(device.readable);

  for (const link of MAIN_LINKS.filter(({ bus }) => bus === 'i2c')) {
    it(
      `says that no panel answers on ${label(link)}, and leaves the device closed`,
      virtually(async () => {
        const sim = simulate({ ...link, address: 0x50 });
        await expectError(() => openOn(sim, link), 'no-answer', '0x3C or 0x3D');
        expect(isOpen(sim)).to.equal(false);
      }),
    );
  }

  for (const bridge of ['ft232h', 'micropython']) {
    it(
      `says that a ${bridge} is busy`,
      virtually(async () => {
        const sim = simulate({ bridge });
        sim.faults.holdElsewhere();
        expect((await expectError(() => openOn(sim, { bridge }), 'device-busy')).cause).to.be.instanceOf(DOMException);
        expect(isOpen(sim)).to.equal(false);
      }),
    );

    it(`takes a dismissed chooser for a ${bridge} as no error`, async () => {
      const { navigator, faults, device } = simulate({ bridge, grant: 'none' });
      faults.dismissChooser();
      expect(await chooseDevice({ bridge, navigator })).to.equal(undefined);
      expect(await chooseDevice({ bridge, navigator })).to.equal(device);
    });
  }

  it(
    'says that the system refused',
    virtually(async () => {
      const sim = simulate();
      sim.faults.refuseOpen();
      await expectError(() => openOn(sim), 'access-denied', 'udev', 'WinUSB');
    }),
  );

  it(
    'says to move the jumper of a CH341A in UART mode',
    virtually(async () => {
      const sim = simulate({ bridge: 'ch341a', uartJumper: true });
      const device = await chooseDevice({ bridge: 'ch341a', navigator: sim.navigator });
      await expectError(() => openDisplay({ ...BASE, bridge: 'ch341a', device }), 'wrong-mode', 'jumper');
    }),
  );

  it(
    'tells a SPIDriver from an I2CDriver',
    virtually(async () => {
      const error = await openOn(simulate({ bridge: 'spidriver' }), { bridge: 'i2cdriver' }).catch((error) => error);
      expect(error.remedy).to.contain('bridge option');
    }),
  );
});

describe('a mistake in a program', () => {
  const throws = () => null.property;
  for (const [bridge, method] of [
    ...['open', 'claimInterface', 'controlTransferOut', 'transferOut'].map((name) => ['ft232h', name]),
    ['micropython', 'open'],
  ]) {
    for (const mistake of [throws, async () => throws()]) {
      it(
        `is not blamed on the cable, in ${method} on ${bridge}, ${mistake === throws ? 'thrown' : 'rejected'}`,
        virtually(async () => {
          const device = Object.assign(simulate({ bridge }).device, { [method]: mistake });
          const error = await expectError(() => openDisplay({ ...BASE, bridge, device }), 'unexpected');
          expect(error.cause).to.be.instanceOf(TypeError);
          expect(error.remedy).not.to.contain('cable');
        }),
      );
    }
  }
});

describe('the browser', () => {
  it('may lack the API', () =>
    expectError(() => watchDisplay({ ...BASE, navigator: {} }), 'unsupported-browser', 'WebUSB', 'Chrome'));

  it('may hide it from an insecure page', async () => {
    const real = Object.getOwnPropertyDescriptor(window, 'isSecureContext');
    Object.defineProperty(window, 'isSecureContext', { value: false, configurable: true });
    try {
      await expectError(() => chooseDevice({ bridge: 'micropython', navigator: {} }), 'insecure-page', 'HTTPS');
    } finally {
      Object.defineProperty(window, 'isSecureContext', real);
    }
  });

  it('may block it by a permissions policy', async () => {
    const frame = Object.assign(document.createElement('iframe'), {
      allow: "usb 'none'; serial 'none'",
      srcdoc: '<p>',
    });
    await new Promise((resolve) => Object.assign(document.body.appendChild(frame), { onload: resolve }));
    const { navigator } = frame.contentWindow;
    await expectError(() => chooseDevice({ bridge: 'ft232h', navigator }), 'blocked-by-policy', 'allow="usb"');
    await expectError(() => chooseDevice({ bridge: 'spidriver', navigator }), 'blocked-by-policy', 'allow="serial"');
    frame.remove();
  });

  it('shows its chooser only after a click', () =>
    expectError(() => chooseDevice({ bridge: 'ft232h' }), 'needs-click'));
});

describe('chromePolicy', () => {
  it('grants an origin the bridge, by decimal ids', () => {
    expect(
      JSON.parse(chromePolicy({ origin: ' https://Shop.example.com/kiosk/?a=1 ', bridge: 'spidriver' })),
    ).to.deep.equal({
      SerialAllowUsbDevicesForUrls: [
        { devices: [{ vendor_id: 1027, product_id: 24597 }], urls: ['https://shop.example.com'] },
      ],
    });
    expect(JSON.parse(chromePolicy({ origin: 'http://localhost:8000', bridge: 'ch341a' }))).to.have.keys(
      'WebUsbAllowDevicesForUrls',
      'UsbDetachableAllowlist',
    );
  });

  it('refuses what could never work', async () => {
    for (const origin of ['http://192.168.1.4', 'example.com', 'https://*.example.com', 'file:///index.html']) {
      await expectError(() => chromePolicy({ origin, bridge: 'ft232h' }), 'bad-option', 'origin');
    }
    await expectError(
      () => chromePolicy({ origin: 'https://example.com', bridge: 'sc18im704' }),
      'bad-option',
      'usbId',
    );
  });
});
