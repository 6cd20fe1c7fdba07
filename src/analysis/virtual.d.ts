declare module 'virtual:fft-wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
