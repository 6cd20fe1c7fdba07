/** `--allow-osc`: which hosts and ports instruments may exchange OSC with. */

import { isPort, LOOPBACK, type OscEndpoint } from '../../engine/opcodes/osc/endpoints.ts';
import { UsageError, type Arguments, type Options } from '../arguments/command.ts';
import { isIPv6, readHost } from '../gateway/hosts.ts';

export const ALLOW_OSC = {
  'allow-osc': {
    value: '[HOST:]PORT',
    repeats: true,
    help: 'Let instruments send and receive OSC over UDP on this port, on loopback unless a host is named',
  },
} satisfies Options;

export function allowedEndpoints(args: Arguments): OscEndpoint[] {
  return args.all('allow-osc').map((text) => {
    const { name = '', port = 0 } = readHost(/^\d+$/.test(text) ? `${LOOPBACK}:${text}` : text) ?? {};
    if (!isPort(port) || isIPv6(name)) {
      throw new UsageError(
        `--allow-osc takes a port from 1 to 65535, perhaps after a name or an IPv4 address, such as 9000 or tablet.local:9000, not "${text}"`,
      );
    }
    return { host: name === 'localhost' ? LOOPBACK : name, port };
  });
}
