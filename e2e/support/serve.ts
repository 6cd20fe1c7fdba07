import { preview } from 'vite';

/** Serves the built site on a free port for the length of the test run. */
export default async function serve() {
  const server = await preview({ logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
  process.env.SAVOY_URL = server.resolvedUrls.local[0];
  return () => server.close();
}
