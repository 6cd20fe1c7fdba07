/** Cross-origin isolation gives the page SharedArrayBuffer, which the database mailbox needs. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
