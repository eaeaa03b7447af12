/** What a packet can ask of the program. Each is followed by a length and that many bytes. */
export const Op = { i2c: 0, spi: 1, pin: 2, i2cUnchecked: 3, bus: 4 } as const;

export const BusKind = { spi: 0, i2c: 1, softI2c: 2 } as const;

export const GREETING = 'oled-panel 1 ';

/**
 * Runs in the board's RAM. A packet is a line of base64: a serial number, a checksum, its length and some operations.
 * Base64 holds no control bytes, so Ctrl-C always ends the program, and a board that has restarted sees only noise.
 * Nothing is ever put into this text: pins and clocks arrive as packets.
 */
export const PROGRAM = `def _oled():
 import sys,machine as m
 from binascii import a2b_base64
 def first(make,ids):
  for n in ids:
   try:return make(n)
   except ValueError:pass
 print('${GREETING}'+sys.platform,*sys.implementation.version[:2])
 while 1:
  p=a2b_base64(sys.stdin.buffer.readline())
  if sum(p)&255 or p[2]!=len(p)&255:raise RuntimeError('damaged packet')
  i=3;r=0
  try:
   while i<len(p):
    op=p[i];d=p[i+2:i+2+p[i+1]];i+=2+len(d)
    if op==${Op.i2c}:
     n=bus.writeto(d[0],d[1:])
     if n!=None and n<len(d)-1:raise OSError(5)
    elif op==${Op.spi}:bus.write(d)
    elif op==${Op.pin}:
     if d[0] in pins:pins[d[0]].value(d[1])
     else:pins[d[0]]=m.Pin(d[0],m.Pin.OUT,value=d[1])
    elif op==${Op.i2cUnchecked}:
     bus.start()
     for n in range(len(d)):bus.write(d[n:n+1])
     bus.stop()
    else:
     a=m.Pin(d[1]);b=m.Pin(d[2]);hz=int.from_bytes(d[3:],'big');pins={};bus=None
     if d[0]==${BusKind.spi}:
      bus=first(lambda n:m.SPI(n,baudrate=hz,polarity=0,phase=0,sck=a,mosi=b),(1,0))
      if bus is None:raise ValueError('no SPI unit on these pins')
     if d[0]==${BusKind.i2c}:bus=first(lambda n:m.I2C(n,scl=a,sda=b,freq=hz),(0,1))
     if bus is None:bus=m.SoftI2C(scl=a,sda=b,freq=hz)
  except OSError as e:r=e.args[0]
  print(p[0],r)
_oled()
`;
