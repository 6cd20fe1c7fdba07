/** Csound's functions as they will be, whether or not a kernel replaces them. */

export declare function malloc(bytes: i32): i32;
export declare function sin(x: f64): f64;
export declare function exp(x: f64): f64;
export declare function csoundRealFFT2(csound: i32, setUp: i32, data: i32): void;

/** Not a function. At the top of a loop, it tells the meter what a turn costs. */
export declare function countSteps(steps: i32): void;
