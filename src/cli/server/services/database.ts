import { CONNECT_LIMIT_MS, MAX_RESULT_BYTES, QUERY_LIMIT_MS } from '../../../database/limits.ts';
import { opens, Packet } from '../../../database/packet.ts';
import { ALLOW_DB, allowedHosts } from '../../gateway/hosts.ts';
import { RunGateway } from '../../gateway/run-gateway.ts';
import { HttpError, readBody, type Call, type Service } from '../service.ts';

/** Carries the page's queries to the PostgreSQL and MySQL servers that the user has allowed. */
export default {
  name: 'database',
  options: ALLOW_DB,
  start({ args }) {
    const allowed = allowedHosts(args);
    if (allowed.length === 0) return undefined;
    const runs = new Map<string | null, RunGateway>();

    /** The run's connections last until the page hangs up. */
    function hold({ query, response }: Call): void {
      const [run, gateway] = [query.get('run'), new RunGateway(allowed)];
      if (runs.has(run)) throw new HttpError(409, 'that run has already begun');
      runs.set(run, gateway);
      response.on('close', () => {
        runs.delete(run);
        gateway.close();
      });
      response.writeHead(200, { 'Content-Type': 'application/octet-stream' }).write('\n');
    }

    async function ask({ query, request }: Call): Promise<Uint8Array> {
      const packet = new Packet().load(await readBody(request, MAX_RESULT_BYTES));
      const gateway = runs.get(query.get('run'));
      if (!gateway) throw new HttpError(410, "the run's connections have been closed; run it again");
      const longest = opens(packet) ? CONNECT_LIMIT_MS : QUERY_LIMIT_MS;
      return gateway.ask(packet, Math.min(Number(query.get('limit')) || longest, longest));
    }

    return { routes: { 'GET database': hold, 'POST database': ask } };
  },
} satisfies Service;
