export { fromSerialPort, type NodeSerialPort } from './node/serial-port.js';
