import type { ChannelType, DBAudioLibFunctions, Failure, Flag, Result } from './client-api.ts';
import * as C from './constants.ts';
import type { Desk } from './desk.ts';
import {
  describeError,
  MAX_MESSAGES,
  MAX_QUEUED_SECONDS,
  MAX_RATE,
  MAX_WRITE_BYTES,
  MIN_RATE,
  type Errno,
} from './errors.ts';
import { STRIPS } from './protocol.ts';
import { isFormat, PcmReader } from './pcm.ts';
import type { MixerMessage, Strip, StripSettings } from './strip.ts';

type Layout = ConstructorParameters<typeof PcmReader>[0];

/** What a client has from `DBAudio_Init` to `DBAudio_Close`. */
interface Channel {
  strip: Strip;
  reader: PcmReader;
  inbox: MixerMessage[];
  listener?: { handle(message: MixerMessage): void; mask: number };
}

const ALL_FLAGS = C.PAUSE_ENABLED | C.PITCH_ENABLED | C.MIC_ENABLED;

const isWhole = (value: number, min: number, max: number): boolean =>
  Number.isInteger(value) && value >= min && value <= max;
const isVolume = (value: number): boolean => typeof value === 'number' && value >= 0 && value <= 100;
const isFlag = (flag: Flag): boolean => [true, false, 0, 1].includes(flag);

function layoutFault({ format, rate, channels }: Layout): Errno | undefined {
  if (!isWhole(rate, MIN_RATE, MAX_RATE)) return C.ERROR_BAD_SAMPLERATE;
  if (channels !== C.MONO && channels !== C.STEREO) return C.ERROR_BAD_NUMCH;
  return isFormat(format) ? undefined : C.ERROR_BAD_FORMAT;
}

function bytesOf(buffer: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(buffer)) return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
  return buffer instanceof ArrayBuffer ? new Uint8Array(buffer) : undefined;
}

function deliver(channel: Channel): Result {
  // One at a time, so that a handler which writes cannot be given them out of order.
  for (let message = channel.inbox.shift(); message; message = channel.inbox.shift()) {
    if (channel.listener && message.msg_type & channel.listener.mask) channel.listener.handle(message);
  }
  return C.SUCCESS;
}

/** A new client of a mixer. Its functions can be taken off it and called alone. */
export function DBAudio_Get_Functions(desk: Desk): DBAudioLibFunctions {
  let current: Channel | undefined;

  function fail(errno: Errno): Failure {
    client.errno = errno;
    return C.FAILURE;
  }

  function withChannel<T>(action: (channel: Channel) => T): T | Failure {
    if (!current) return fail(C.ERROR_NOT_INITIALIZED);
    return current.strip.closed ? fail(C.ERROR_BAD_CHANNEL) : action(current);
  }

  function adjust(isValid: boolean, change: (settings: StripSettings) => Partial<StripSettings>): Result {
    return withChannel(({ strip }) => {
      if (!isValid) return fail(C.ERROR_BAD_PARAM);
      strip.setQuietly(change(strip.settings));
      return C.SUCCESS;
    });
  }

  function describeData(change: Partial<Layout>): Result {
    return withChannel((channel) => {
      const layout = { ...channel.reader, ...change };
      const fault = layoutFault(layout);
      if (fault) return fail(fault);
      channel.reader = new PcmReader(layout);
      return C.SUCCESS;
    });
  }

  function init(name: string, layout: Layout, type: ChannelType, index: number): Result {
    if (current && !current.strip.closed) return fail(C.ERROR_CHANNEL_IN_USE);
    const fault = typeof name === 'string' ? layoutFault(layout) : C.ERROR_BAD_PARAM;
    if (fault) return fail(fault);
    if (type !== C.PIPE_CHANNEL) return fail(C.ERROR_BAD_CHANNELTYPE);
    if (!isWhole(index, 0, STRIPS)) return fail(C.ERROR_BAD_CHANNEL_ID);
    if (desk.closed) return fail(C.ERROR_INIT_FAILURE);
    const strip = desk.open(name, index === 0 ? undefined : index - 1);
    if (!strip) return fail(index === 0 ? C.ERROR_NO_FREE_CHANNELS : C.ERROR_CHANNEL_IN_USE);
    const channel: Channel = (current = { strip, reader: new PcmReader(layout), inbox: [] });
    strip.messages.subscribe((message) => {
      if (channel.listener && channel.inbox.push(message) > MAX_MESSAGES) channel.inbox.shift();
    });
    return C.SUCCESS;
  }

  function write({ strip, reader }: Channel, bytes: Uint8Array | undefined, length = bytes?.length ?? 0): number {
    if (!bytes || !isWhole(length, 0, bytes.length)) return fail(C.ERROR_BAD_PARAM);
    const isFull = strip.queued + reader.frames(length) / reader.rate > MAX_QUEUED_SECONDS;
    if (isFull || reader.convertedSize(length, strip.pitch) > MAX_WRITE_BYTES) return fail(C.ERROR_TOO_MUCH_DATA);
    strip.write(reader.read(bytes.subarray(0, length)), reader.rate);
    return length;
  }

  const client: DBAudioLibFunctions = {
    errno: C.SUCCESS,
    get strip() {
      return current?.strip;
    },

    DBAudio_Init: (name, format, rate, channels, type = C.PIPE_CHANNEL, index = 0) =>
      init(name, { format, rate, channels }, type, index),
    DBAudio_Ready: () => withChannel(() => C.SUCCESS),
    DBAudio_Write(buffer, length) {
      // The handler may close the channel, so it is looked up again afterwards.
      if (withChannel(deliver) === C.FAILURE) return C.FAILURE;
      return withChannel((channel) => write(channel, bytesOf(buffer), length));
    },
    DBAudio_Read: () => fail(C.ERROR_NOT_IMPLEMENTED),
    DBAudio_Close() {
      if (!current) return fail(C.ERROR_NOT_INITIALIZED);
      const { strip, inbox } = current;
      current = undefined;
      inbox.length = 0;
      strip.close();
      return C.SUCCESS;
    },
    DBAudio_Get_Version: () => C.DBAUDIO_VERSION,
    DBAudio_Get_Bufsize: (size) =>
      withChannel(({ reader, strip }) =>
        isWhole(size, 0, Infinity) ? reader.convertedSize(size, strip.pitch) : fail(C.ERROR_BAD_PARAM),
      ),
    DBAudio_perror: (text) => console.error((text ? `${text}: ` : '') + describeError(client.errno)),

    DBAudio_Set_Volume: (left, right) => adjust(isVolume(left) && isVolume(right), () => ({ left, right })),
    DBAudio_Get_Volume: () =>
      withChannel(({ strip: { settings } }) => ({ left: settings.left, right: settings.right })),
    DBAudio_Pause: (value) => adjust(true, () => ({ paused: Number(value) > 0 })),
    DBAudio_Set_Mute: (flag) => adjust(isFlag(flag), () => ({ muted: Boolean(flag) })),
    DBAudio_Get_Mute: () => withChannel(({ strip }) => (strip.settings.muted ? 1 : 0)),
    DBAudio_Cue_Enabled: () => (desk.settings.cueMode === 'off' ? 0 : 1),
    DBAudio_Set_Cue: (flag) => adjust(isFlag(flag), () => ({ cued: Boolean(flag) })),
    DBAudio_Get_Cue: () => withChannel(({ strip }) => (strip.settings.cued ? 1 : 0)),

    DBAudio_Set_Channel_Name: (name) => adjust(typeof name === 'string', () => ({ name })),
    DBAudio_Get_Channel_Name: () => withChannel(({ strip }) => strip.settings.name),
    DBAudio_Set_Channel_Type: (type) =>
      withChannel(() => (type === C.PIPE_CHANNEL ? C.SUCCESS : fail(C.ERROR_BAD_CHANNELTYPE))),
    DBAudio_Get_Channel_Type: () => withChannel(() => C.PIPE_CHANNEL),
    DBAudio_Set_Channel_Flag: (flag) => adjust(isWhole(flag, 0, ALL_FLAGS), ({ flags }) => ({ flags: flags | flag })),
    DBAudio_Clear_Channel_Flag: (flag) =>
      adjust(isWhole(flag, 0, ALL_FLAGS), ({ flags }) => ({ flags: flags & ~flag })),
    DBAudio_Get_Channel_Flags: () => withChannel(({ strip }) => strip.settings.flags),

    DBAudio_Set_Rate: (rate) => describeData({ rate }),
    DBAudio_Get_Rate: () => withChannel(({ reader }) => reader.rate),
    DBAudio_Set_Channels: (channels) => describeData({ channels }),
    DBAudio_Get_Channels: () => withChannel(({ reader }) => reader.channels),
    DBAudio_Set_Format: (format) => describeData({ format }),
    DBAudio_Get_Format: () => withChannel(({ reader }) => reader.format),

    DBAudio_Set_Message_Handler: (handle, mask) =>
      withChannel((channel) => {
        if (typeof handle !== 'function' || !Number.isInteger(mask)) return fail(C.ERROR_BAD_PARAM);
        channel.listener = { handle, mask };
        return C.SUCCESS;
      }),
    DBAudio_Handle_Message_Queue: () => withChannel(deliver),
  };
  return client;
}
