/** Small things that the browser remembers between visits. Each works without storage, and from a damaged value. */

export function recall<T extends object>(key: string, defaults: T, where: 'local' | 'session' = 'local'): T {
  try {
    const stored = JSON.parse(globalThis[`${where}Storage`].getItem(`savoy.${key}`) ?? '{}') as Record<string, unknown>;
    const entries = Object.entries(defaults).map(([name, value]: [string, unknown]) => [
      name,
      typeof stored[name] === typeof value ? stored[name] : value,
    ]);
    return Object.fromEntries(entries) as T;
  } catch {
    return { ...defaults };
  }
}

export function remember(key: string, value: object, where: 'local' | 'session' = 'local'): void {
  try {
    globalThis[`${where}Storage`].setItem(`savoy.${key}`, JSON.stringify(value));
  } catch {
    // The choice then lasts for this visit only.
  }
}
