/** Csound's functions as they were. A kernel does the usual case, and leaves the rest, and every message, to these. */

/** Whichever opcode the calling kernel replaces. */
export declare function opcode(csound: i32, block: i32): i32;

export declare function sin(x: f64): f64;
export declare function cos(x: f64): f64;
export declare function atan2(y: f64, x: f64): f64;
export declare function hypot(x: f64, y: f64): f64;
export declare function fmod(x: f64, y: f64): f64;

export declare function csoundRealFFT(csound: i32, data: i32, size: i32): void;
export declare function csoundInverseRealFFT(csound: i32, data: i32, size: i32): void;
export declare function csoundComplexFFT(csound: i32, data: i32, size: i32): void;
export declare function csoundInverseComplexFFT(csound: i32, data: i32, size: i32): void;

export declare function spout_interleave(csound: i32, isScaled: i32): void;
export declare function make_interleave(csound: i32, ksmps: i32): void;
export declare function spoutsf(csound: i32): void;

export declare function csoundGetTypeWithVarTypeName(pool: i32, name: i32): i32;
export declare function ktriginstr_(csound: i32, block: i32, isNamed: i32): i32;
