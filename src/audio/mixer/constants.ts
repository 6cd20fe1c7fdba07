/** The numbers of the DBAudio interface. */

export const SUCCESS = 0;
export const FAILURE = -1;
export const DBAUDIO_VERSION = '0.9.8';

export const MONO = 1;
export const STEREO = 2;

export const PIPE_CHANNEL = 0;
/** It is named by the interface, and refused. */
export const SOCKET_CHANNEL = 1;

export const AFMT_U8 = 0x08;
export const AFMT_S16_LE = 0x10;
export const AFMT_S16_BE = 0x20;
export const AFMT_S8 = 0x40;

export const PAUSE_ENABLED = 1;
export const PITCH_ENABLED = 2;
export const MIC_ENABLED = 4;

export const ERROR_NOT_IMPLEMENTED = 50001;
export const ERROR_BAD_CHANNEL = 50002;
export const ERROR_BAD_PARAM = 50003;
export const ERROR_NO_FREE_CHANNELS = 50004;
export const ERROR_TOO_MUCH_DATA = 50005;
export const ERROR_BAD_SAMPLERATE = 50006;
export const ERROR_BAD_CHANNELTYPE = 50007;
export const ERROR_BAD_NUMCH = 50008;
export const ERROR_BAD_FORMAT = 50009;
export const ERROR_CHANNEL_IN_USE = 50010;
export const ERROR_BAD_CHANNEL_ID = 50011;
/** Obsolete: no call gives it. */
export const ERROR_TOO_LITTLE_DATA = 50012;
export const ERROR_NOT_INITIALIZED = 50013;
export const ERROR_INIT_FAILURE = 50014;

export const DBMSG_NONE = 0;
export const DBMSG_PAUSE = 0x1;
export const DBMSG_UNPAUSE = 0x2;
export const DBMSG_PLAY = 0x4;
export const DBMSG_STOP = 0x8;
export const DBMSG_EJECT = 0x10;
export const DBMSG_REWIND = 0x20;
export const DBMSG_FFORWARD = 0x40;
export const DBMSG_NEXT = 0x80;
export const DBMSG_PREV = 0x100;
export const DBMSG_MUTE = 0x200;
export const DBMSG_UNMUTE = 0x400;
export const DBMSG_SAMPLERSIZE = 0x800;
export const DBMSG_SAMPLERSAVE = 0x1000;
export const DBMSG_SAMPLERLOAD = 0x2000;
export const DBMSG_SAMPLERREC = 0x4000;
export const DBMSG_SAMPLERSTOP = 0x8000;
export const DBMSG_SAMPLERLOOP = 0x10000;
export const DBMSG_SAMPLERONCE = 0x20000;
/** All but the sampler's save and load. */
export const DBMSG_ALL = 0xffffcfff;
