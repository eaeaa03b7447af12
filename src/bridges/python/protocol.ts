// The program that runs in a Python board's RAM. Nothing is ever put into its text: pins and clocks arrive as packets.

/**
 * What a batch can ask of the program. An operation is two bytes, which hold its code and its length, and then its data.
 * Codes start at 8, so that the first byte never needs escaping.
 */
export const Op = { i2c: 8, commands: 9, data: 10, pin: 11, dc: 12, i2cRead: 13, bus: 14, i2cUnchecked: 15 } as const;
export const BusKind = { spi: 0x30, i2c: 0x31, softI2c: 0x32 } as const;

/** Bits of a packet's first byte, above a serial number of five bits. */
export const Flag = { always: 0x80, deflated: 0x40, more: 0x20 } as const;
export const SERIALS = 32;

/** It comes before a byte that a prompt would obey, which is then sent with `ESCAPED_BIT` flipped. */
export const ESCAPE = 0xd9;
export const ESCAPED_BIT = 0x40;
/** A packet starts with its length, as two digits in base 64 that count from this character. */
export const ZERO = 0x30;

/** ASCII's record and unit separators, which no ordinary output has, enclose every reply. `value` starts a byte that was read. */
export const Mark = { start: '\x1e', end: '\x1f', value: '=' } as const;
export const GREETING = 'oled-panel 2';

/**
 * Completes a program. `setUp` is one Python's own part, indented by one space. It defines `read(buffer)`, `pin(name,
 * level)`, which gives a function that sets the pin, `make(kind, clock, data, hz)`, which gives a bus, `free()`, which
 * gives the bus's pins up, and `about`, which is the board's name, its unique id and its pins' names.
 *
 * Each of `crc32`, inflating and viper is used where the firmware has it, and the greeting says which were found.
 */
export const programWith = (name: string, setUp: string): string => `def _oled():
 import sys,gc
 v=sys.implementation
 if v.name!='${name}':raise RuntimeError('runs '+v.name)
${setUp}
 def plain(p):
  q=bytes(p).split(b'\\x${ESCAPE.toString(16)}')
  p=bytearray(q[0])
  for x in q[1:]:
   n=len(p);p.extend(x);p[n]^=${ESCAPED_BIT}
  return p
 g={};has='';check=sum;inflate=None
 try:
  exec('@micropython.viper\\ndef f(p:ptr8,n:int)->int:\\n i=0;j=0\\n while i<n:\\n  x=p[i];i+=1\\n  if x==${ESCAPE}:x=p[i]^${ESCAPED_BIT};i+=1\\n  p[j]=x;j+=1\\n return j',g)
  f=g['f'];has+='v'
 except Exception:f=None
 try:
  from binascii import crc32 as check
  has+='c'
 except ImportError:pass
 try:
  import deflate,io
  inflate=lambda p:deflate.DeflateIO(io.BytesIO(p),deflate.RAW,12).read()
 except ImportError:
  try:
   import zlib
   inflate=lambda p:zlib.decompress(p,-12)
  except ImportError:pass
 if inflate:has+='d'
 gc.collect()
 out=sys.stdout.write;h=bytearray(2);held=b'';pins={};bus=dc=None
 out('\\x1e${GREETING}|%s|%d.%d.%d|%s|%d|'%((sys.platform,)+tuple(v.version[:3])+(has,gc.mem_free()))+'|'.join(about)+'\\x1f')
 try:
  while 1:
   read(h);n=h[0]*64+h[1]-${65 * ZERO}
   if not 4<n<4096:raise RuntimeError('damaged packet')
   p=bytearray(n);read(p)
   if f:n=f(p,n)-3
   else:p=plain(p);n=len(p)-3
   p=memoryview(p)
   if check(p[:n])&0xffffff!=p[n]<<16|p[n+1]<<8|p[n+2]:raise RuntimeError('damaged packet')
   k=p[0];p=p[1:n];r=''
   if k&${Flag.more}:held+=p
   else:
    if held:p=memoryview(held+p);held=b''
    if k&${Flag.deflated}:p=memoryview(inflate(p))
    i=0;n=len(p)
    try:
     while i<n:
      op=p[i];j=i+2;i=j+((op&15)<<8|p[i+1]);op>>=4
      if op==${Op.i2c}:
       x=bus.writeto(p[j],p[j+1:i])
       if x!=None and x<i-j-1:raise OSError(5)
      elif op<${Op.pin}:
       if dc:dc(op-${Op.commands})
       bus.write(p[j:i])
      elif op==${Op.pin}:
       x=bytes(p[j+1:i])
       if x in pins:pins[x](p[j]&1)
       else:pins[x]=pin(x.decode(),p[j]&1)
      elif op==${Op.dc}:dc=pins[bytes(p[j:i])]
      elif op==${Op.i2cRead}:x=bytearray(1);bus.readfrom_into(p[j],x);r='${Mark.value}%d'%x[0]
      elif op==${Op.bus}:
       x=bytes(p[j+1:i]).decode().split();bus=None
       free();bus=make(p[j],x[0],x[1],int(x[2]))
       if p[j]==${BusKind.spi} and v.name[0]=='m':pins={}
      else:
       bus.start()
       for x in range(j,i):bus.write(p[x:x+1])
       bus.stop()
    except (OSError,ValueError,RuntimeError) as e:r=repr(e)
   out('\\x1e%c%s\\x1f'%(${ZERO}+(k&${SERIALS - 1}),r))
 finally:free()
_oled()
`;
