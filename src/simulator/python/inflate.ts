/*! The built file has code from fflate, Copyright Arjun Barrett, MIT License. */
// The build puts the library's code in place of this file, so that `dist/lib` loads in a browser with no bundler.
export { inflateSync } from 'fflate/browser';
