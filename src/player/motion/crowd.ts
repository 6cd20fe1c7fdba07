/** Decides which of a form's widgets move so much, and in such numbers, that one canvas should draw them. */

/** Fewer widgets cost less to render than a canvas over them does. */
export const CROWD = 24;
/** A widget is restless after this many changes, each soon after the last. A preset is one change, and does not count. */
const STREAK = 4;
const GAP_MS = 250;
/** A widget that has been still for this long draws itself again. */
export const REST_MS = 1000;
/** How long one that had to draw itself is left to. That doubles each time it could not be traced, up to the longest. */
const [PAUSE_MS, LONGEST_PAUSE_MS] = [100, 5000];

interface Activity {
  streak: number;
  movedAt: number;
  pausedUntil: number;
  failures: number;
}

export class Crowd<Member> {
  readonly #active = new Map<Member, Activity>();

  /** Whether there may be a crowd, or the remains of one. */
  get isLarge(): boolean {
    return this.#active.size >= CROWD;
  }

  moved(member: Member, now: number): void {
    const activity = this.#active.get(member);
    if (!activity) this.#active.set(member, { streak: 1, movedAt: now, pausedUntil: 0, failures: 0 });
    else if (now > activity.movedAt) {
      activity.streak = now - activity.movedAt < GAP_MS || activity.streak >= STREAK ? activity.streak + 1 : 1;
      activity.movedAt = now;
    }
  }

  pause(member: Member, now: number, hasFailed = false): void {
    const activity = this.#active.get(member);
    if (activity)
      activity.pausedUntil = now + Math.min(LONGEST_PAUSE_MS, PAUSE_MS * (hasFailed ? 2 ** activity.failures++ : 1));
  }

  /** Forgets those at rest, and returns the restless that are not paused, if they make a crowd. */
  review(now: number): Set<Member> {
    const ready = new Set<Member>();
    let restless = 0;
    for (const [member, { streak, movedAt, pausedUntil }] of this.#active) {
      if (now - movedAt > REST_MS) this.#active.delete(member);
      else if (streak >= STREAK && ++restless && now >= pausedUntil) ready.add(member);
    }
    if (restless < CROWD) ready.clear();
    return ready;
  }

  clear(): void {
    this.#active.clear();
  }
}
