/** What a sandboxed frame and its host say to each other, beside the bridge's messages. */

import type { JsonObject } from '../../format/json/json.ts';

/** Where a project's files seem to be, inside a frame. The frame's policy stops any request from really going there. */
export const SITE = 'http://project.invalid/';

/** A style sheet stays text, since the addresses in it must be replaced inside the frame. */
export type SiteFile = Blob | string;

/** Everything that a frame runs. */
export interface Parcel {
  /** By address. */
  files: Map<string, SiteFile>;
  /** The address that the page's relative names count from. */
  base: string;
  html: string;
  /** Present when the page is to show one custom widget. */
  widget?: { id: string; type: string; module: string };
}

export type ToFrame = { savoy: 'start'; parcel: Parcel } | { savoy: 'file'; address: string; file?: SiteFile };

export type FromFrame =
  | { savoy: 'waiting' }
  | { savoy: 'fault'; message: string; address?: string; line?: number }
  /** The frame's policy has stopped a request. */
  | { savoy: 'blocked'; address: string }
  /** A custom widget's class has these defaults. */
  | { savoy: 'defaults'; props: JsonObject };
