/** The page's way to the `savoy` process that served it. */

export const SERVICES_META = 'savoy-services';
export const TOKEN_PARAMETER = 'token';
export const TOKEN_HEADER = 'x-savoy-token';

const STORAGE_KEY = 'savoy-token';

export class LocalServer {
  constructor(
    /** The studio's address. */
    readonly url: string,
    /** A page takes a later launch's only through {@link renew}, so it cannot write into whatever folder that opens. */
    public token: string,
    /** What the server was started with, such as `files`. */
    readonly services: readonly string[],
  ) {}

  /** Calls `/api/<route>`. A refusal is thrown with the server's own message. */
  async call(route: string, query: Record<string, string> = {}, init: RequestInit = {}): Promise<Response> {
    const url = new URL(`api/${route}?${new URLSearchParams(query)}`, this.url);
    const response = await fetch(url, { ...init, headers: { [TOKEN_HEADER]: this.token } }).catch((cause: unknown) => {
      throw new Error('The savoy command that served this page is not running', { cause });
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }

  /** Takes the token that another tab was given, if `isSame` finds that its server has this page's project open. */
  async renew(isSame: (server: LocalServer) => Promise<boolean>): Promise<boolean> {
    const token = takeToken();
    if (token === this.token || !(await isSame(new LocalServer(this.url, token, this.services)).catch(() => false)))
      return false;
    this.token = token;
    return true;
  }
}

/** Moves the token out of the address, where an instrument's scripts could read it, to where reloads and new tabs find it. */
function takeToken(): string {
  const url = new URL(location.href);
  const token = url.searchParams.get(TOKEN_PARAMETER);
  url.searchParams.delete(TOKEN_PARAMETER);
  if (token !== null) history.replaceState(history.state, '', url);
  try {
    if (token !== null) localStorage.setItem(STORAGE_KEY, token);
    return token ?? localStorage.getItem(STORAGE_KEY) ?? '';
  } catch {
    return token ?? '';
  }
}

let found: LocalServer | undefined;

/** The server, when this page came from `savoy serve` with something to offer. Makes no request. */
export function findLocalServer(): LocalServer | undefined {
  const services = document.querySelector<HTMLMetaElement>(`meta[name="${SERVICES_META}"]`)?.content;
  if (services) found ??= new LocalServer(new URL('.', location.href).href, takeToken(), services.split(' '));
  return found;
}
