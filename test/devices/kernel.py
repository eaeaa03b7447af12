"""Stands in for Linux's USB and tty drivers, through umockdev, while it runs the command in its arguments.

It holds no model of a bridge. It trades JSON lines with the command, on the socket in $KERNEL_FD, and the simulator
answers there. One device is plugged in at a time. Numbers and offsets are from usbdevice_fs.h on a 64-bit system.
"""
import errno, itertools, json, os, shutil, socket, struct, subprocess, sys, termios, threading, tty

import gi

gi.require_version("UMockdev", "1.0")
from gi.repository import UMockdev

USB_NODE, TTY_NODE = "/dev/bus/usb/001/002", "/dev/ttyUSB0"
USB_PATH, TTY_PATH = "/devices/usb1/1-1", "/devices/bridge/tty/ttyUSB0"
# The low byte of each usbfs request.
SUBMIT, DISCARD, REAP, CLAIM, RELEASE, CAPABILITIES, GET_DRIVER, DRIVER_IOCTL = 10, 11, 13, 15, 16, 26, 8, 18
DETACH_AND_CLAIM = 27
URB_SIZE, STATUS_AT, BUFFER_AT, LENGTH_AT, DONE_AT = 56, 4, 16, 24, 28

testbed = UMockdev.Testbed.new()
root = testbed.get_root_dir()
ours, theirs = socket.socketpair()
state, sending = threading.Lock(), threading.Lock()


def send(**message):
    with sending:
        ours.sendall(json.dumps(message).encode() + b"\n")


def announce(path, node, pty, subsystem, *lines):
    link = root + node
    os.makedirs(os.path.dirname(link), exist_ok=True)
    if os.path.lexists(link):
        os.unlink(link)
    os.symlink(os.ttyname(pty), link)
    testbed.add_from_string("\n".join([f"P: {path}", f"E: SUBSYSTEM={subsystem}", f"E: DEVNAME={node}", *lines, ""]))


class UsbNode(UMockdev.IoctlBase):
    def __init__(self):
        super().__init__()
        # Chromium polls the node for room to write, which a PTY can give and take away.
        # It stays open for good, because a hangup would end the browser.
        self.master, self.pty = os.openpty()
        self.ids = itertools.count()
        self.present, self.pending, self.finished = False, {}, []
        self.newest_client = None

    def signal(self):
        termios.tcflow(self.pty, termios.TCOON if self.finished or not self.present else termios.TCOOFF)

    def plug(self, vendor, product, descriptors):
        with state:
            self.present, self.pending, self.finished = True, {}, []
            self.signal()
        facts = dict(busnum="1\\n", devnum="2\\n", idVendor=vendor, idProduct=product, bConfigurationValue="1\\n")
        facts.update(speed="480\\n", manufacturer="Simulated", product="Bridge", serial="SIM1")
        attributes = [f"A: {name}={value}" for name, value in facts.items()]
        announce(USB_PATH, USB_NODE, self.pty, "usb", "E: DEVTYPE=usb_device", *attributes, f"H: descriptors={descriptors}")

    def unplug(self):
        testbed.uevent("/sys" + USB_PATH, "remove")
        with state:
            self.present = False
            self.signal()
        testbed.remove_device("/sys" + USB_PATH)

    def finish(self, id, status, length=0, data=""):
        urb, buffer = self.pending.pop(id, (None, None))
        if not urb:
            return
        if data:
            buffer.update(0, bytes.fromhex(data))
        urb.update(STATUS_AT, struct.pack("i", status))
        urb.update(DONE_AT, struct.pack("i", length))
        self.finished.append(urb)

    def reply(self, **result):
        with state:
            self.finish(**result)
            self.signal()

    def do_client_connected(self, client):
        with state:
            self.newest_client, self.pending, self.finished = client, {}, []
        send(type="open")

    def do_handle_ioctl(self, client):
        with state:
            # A file that was opened before a replug stays dead. If it reaped another's transfers, libusb would crash.
            alive = self.present and client is self.newest_client
            error = self.serve(client.get_request() & 0xFF, client.get_arg()) if alive else errno.ENODEV
            self.signal()
            client.complete(-1 if error else 0, error or 0)
        return True

    def serve(self, request, argument):
        if request == SUBMIT:
            urb = argument.resolve(0, URB_SIZE)
            fields = bytes(urb.retrieve())
            endpoint, (length,) = fields[1], struct.unpack_from("i", fields, LENGTH_AT)
            buffer = urb.resolve(BUFFER_AT, length)
            id = next(self.ids)
            self.pending[id] = (urb, buffer)
            data = "" if endpoint & 0x80 else bytes(buffer.retrieve()).hex()
            send(type="transfer", id=id, endpoint=endpoint, length=length, data=data)
        elif request == REAP:
            if not self.finished:
                return errno.EAGAIN
            argument.resolve(0, 8).set_ptr(0, self.finished.pop(0))
        elif request == DISCARD:
            (address,) = struct.unpack("P", bytes(argument.retrieve()))
            ids = [id for id, (urb, _) in self.pending.items() if urb.client_addr == address]
            if not ids:
                return errno.EINVAL
            self.finish(ids[0], -errno.ENOENT)
        elif request in (CLAIM, DETACH_AND_CLAIM, RELEASE):
            send(type="release" if request == RELEASE else "claim")
        elif request == CAPABILITIES:
            argument.resolve(0, 4).update(0, struct.pack("I", 0x0F))
        elif request in (GET_DRIVER, DRIVER_IOCTL):
            return errno.ENODATA


class TtyNode(UMockdev.IoctlBase):
    def plug(self, vendor, product):
        self.master, self.pty = os.openpty()
        tty.setraw(self.pty)
        # A process, because closing a descriptor does not wake a thread that is reading it.
        self.reader = subprocess.Popen(["cat"], stdin=self.master, stdout=subprocess.PIPE, env={})
        threading.Thread(target=self.forward, args=[self.reader.stdout], daemon=True).start()
        facts = dict(MAJOR=188, MINOR=0, ID_VENDOR_ID=vendor, ID_MODEL_ID=product, ID_MODEL="Bridge", ID_SERIAL_SHORT="SIM1")
        announce(TTY_PATH, TTY_NODE, self.pty, "tty", *(f"E: {name}={value}" for name, value in facts.items()))

    def forward(self, source):
        while data := source.read1():
            send(type="bytes", data=data.hex())

    def reply(self, data):
        if self.reader.poll() is None:
            os.write(self.master, bytes.fromhex(data))

    def unplug(self):
        testbed.uevent("/sys" + TTY_PATH, "remove")
        self.reader.kill()
        self.reader.wait()
        os.close(self.master)
        os.close(self.pty)
        testbed.remove_device("/sys" + TTY_PATH)

    def do_handle_ioctl(self, client):
        # A PTY has no modem lines, and its exclusive mode would outlast the browser's close.
        faked = client.get_request() in (termios.TIOCEXCL, termios.TIOCMGET, termios.TIOCMBIS, termios.TIOCMBIC)
        client.complete(*((0, 0) if faked else client.execute()))
        return True


def obey(nodes):
    for line in ours.makefile():
        order = json.loads(line)
        getattr(nodes[order.pop("api")], order.pop("do"))(**order)


try:
    # By default umockdev relays every other device too, /dev/urandom included.
    os.unlink(root + "/ioctl/_default")
    nodes = {"usb": UsbNode(), "serial": TtyNode()}
    testbed.attach_ioctl(USB_NODE, nodes["usb"])
    testbed.attach_ioctl(TTY_NODE, nodes["serial"])
    threading.Thread(target=obey, args=[nodes], daemon=True).start()
    environment = dict(os.environ, UMOCKDEV_DIR=root, KERNEL_FD=str(theirs.fileno()))
    sys.exit(subprocess.call(sys.argv[1:], pass_fds=[theirs.fileno()], env=environment))
finally:
    shutil.rmtree(root)
