import type { FAILURE, PIPE_CHANNEL, SOCKET_CHANNEL, SUCCESS } from './constants.ts';
import type { Errno } from './errors.ts';
import type { ChannelCount, SampleFormat } from './pcm.ts';
import type { MixerMessage, Strip } from './strip.ts';

export type Failure = typeof FAILURE;
export type Result = typeof SUCCESS | Failure;
export type ChannelType = typeof PIPE_CHANNEL | typeof SOCKET_CHANNEL;
export type Flag = boolean | 0 | 1;

/** One client of a mixer. No call throws: one that fails returns `FAILURE`, sets `errno` and changes nothing. */
export interface DBAudioLibFunctions {
  /** Why the last call that failed did so. */
  errno: Errno;
  /** The strip that it holds, which also knows how much is `queued` and can `drain`. */
  readonly strip: Strip | undefined;

  /** Takes strip `chindex`, counted from 1, or with 0 the first that is free. */
  DBAudio_Init(
    name: string,
    fmt: SampleFormat,
    rte: number,
    numch: ChannelCount,
    type?: ChannelType,
    chindex?: number,
  ): Result;
  DBAudio_Ready(): Result;
  /** Queues `len` bytes, by default all, and returns that number. It never waits. Waiting messages are handled first. */
  DBAudio_Write(buf: ArrayBufferView | ArrayBuffer, len?: number): number;
  /** Always `ERROR_NOT_IMPLEMENTED`. */
  DBAudio_Read(buf: ArrayBufferView | ArrayBuffer, count?: number): Failure;
  /** Frees the strip, and drops what it had queued. */
  DBAudio_Close(): Result;
  DBAudio_Get_Version(): string;
  /** How many bytes these become as 16-bit stereo at 44.1 kHz, at the strip's pitch. */
  DBAudio_Get_Bufsize(input_bufsize: number): number;
  /** Prints some text and the meaning of `errno` on the console. */
  DBAudio_perror(str?: string): void;

  /** From 0 to 100. */
  DBAudio_Set_Volume(left: number, right: number): Result;
  DBAudio_Get_Volume(): { left: number; right: number } | Failure;
  /** Pauses when the value is above 0. Queued sound is kept. */
  DBAudio_Pause(value: number | boolean): Result;
  /** Queued sound goes on being used up. */
  DBAudio_Set_Mute(flag: Flag): Result;
  DBAudio_Get_Mute(): 0 | 1 | Failure;
  /** Whether the mixer has anywhere to send a cue, whatever this strip's own flag. */
  DBAudio_Cue_Enabled(): 0 | 1;
  DBAudio_Set_Cue(flag: Flag): Result;
  DBAudio_Get_Cue(): 0 | 1 | Failure;

  DBAudio_Set_Channel_Name(name: string): Result;
  DBAudio_Get_Channel_Name(): string | Failure;
  DBAudio_Set_Channel_Type(type: ChannelType): Result;
  DBAudio_Get_Channel_Type(): ChannelType | Failure;
  DBAudio_Set_Channel_Flag(flag: number): Result;
  DBAudio_Clear_Channel_Flag(flag: number): Result;
  DBAudio_Get_Channel_Flags(): number;

  /** These describe what is written next, and leave queued sound as it is. */
  DBAudio_Set_Rate(rte: number): Result;
  DBAudio_Get_Rate(): number;
  DBAudio_Set_Channels(numch: ChannelCount): Result;
  DBAudio_Get_Channels(): ChannelCount | Failure;
  DBAudio_Set_Format(fmt: SampleFormat): Result;
  DBAudio_Get_Format(): SampleFormat | Failure;

  /** `msg_flags` is the `DBMSG_` types to hear, or'd together. Until this is called, messages are dropped. */
  DBAudio_Set_Message_Handler(message_handler: (msg: MixerMessage) => void, msg_flags: number): Result;
  DBAudio_Handle_Message_Queue(): Result;
}
