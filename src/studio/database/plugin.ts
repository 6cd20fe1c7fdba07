import { findLocalServer, TOKEN_HEADER } from '../../project/local-server.ts';
import type { Studio } from '../api.ts';

export default function (studio: Studio): void {
  const server = findLocalServer();
  if (server?.services.includes('database')) {
    const gateway = { url: new URL('api/database', server.url).href, headers: { [TOKEN_HEADER]: server.token } };
    studio.on('project', () => {
      const { live, offline } = studio.session.engines;
      live.gateway = offline.gateway = gateway;
    });
  }
}
