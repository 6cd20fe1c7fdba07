/** The interface of an analysis plugin, after that of Vamp. Times are in seconds. */

export interface ParameterDescriptor {
  identifier: string;
  name: string;
  description?: string;
  unit?: string;
  minValue: number;
  maxValue: number;
  defaultValue: number;
  /** Present when the parameter takes only multiples of it, counted from `minValue`. */
  quantizeStep?: number;
  valueNames?: readonly string[];
}

/**
 * When an output's features happen: at the time of the block that gave them, on a grid of `sampleRate` a second, or at
 * their own timestamps.
 */
export type SampleType = 'OneSamplePerStep' | 'FixedSampleRate' | 'VariableSampleRate';

export interface OutputDescriptor {
  identifier: string;
  name: string;
  description?: string;
  unit?: string;
  /** How many values a feature has: 0 for bare events, absent when it varies. */
  binCount?: number;
  binNames?: readonly string[];
  /** The range of the values, when it is known beforehand. */
  extents?: readonly [min: number, max: number];
  quantizeStep?: number;
  sampleType: SampleType;
  /** Features a second for `FixedSampleRate`; the resolution of the times for `VariableSampleRate`. */
  sampleRate?: number;
}

export interface Feature {
  timestamp?: number;
  values?: ArrayLike<number>;
  label?: string;
}

/** Features by the index of their output. */
export type FeatureSet = { [output: number]: Feature[] | undefined };

export interface PluginDescriptor {
  /** Letters, digits, `_` and `-`. */
  identifier: string;
  name: string;
  description?: string;
  maker?: string;
  copyright?: string;
  version?: number;
  /** A frequency-domain plugin gets bins 0 to N/2 of each block, as pairs of real and imaginary parts. */
  inputDomain: 'time' | 'frequency';
  /** Both are 1 when absent. */
  minChannelCount?: number;
  maxChannelCount?: number;
  parameters?: readonly ParameterDescriptor[];
}

/**
 * A host makes a plugin, sets its parameters, calls `initialise` once, `process` for each block, and lastly
 * `getRemainingFeatures`. A plugin may keep what it finds until then.
 */
export abstract class Plugin {
  abstract readonly descriptor: PluginDescriptor;
  readonly inputSampleRate: number;
  readonly #parameters = new Map<string, number>();

  constructor(inputSampleRate: number) {
    this.inputSampleRate = inputSampleRate;
  }

  getParameter(identifier: string): number {
    return this.#parameters.get(identifier) ?? this.#describe(identifier).defaultValue;
  }

  /** The value is fitted to the parameter's range and step. */
  setParameter(identifier: string, value: number): void {
    const { minValue, maxValue, quantizeStep: step } = this.#describe(identifier);
    if (Number.isNaN(value)) throw new Error(`The parameter "${identifier}" must be a number`);
    const stepped = step ? minValue + Math.round((value - minValue) / step) * step : value;
    this.#parameters.set(identifier, Math.min(maxValue, Math.max(minValue, stepped)));
  }

  /** 0 leaves the choice to the host. */
  getPreferredBlockSize(): number {
    return 0;
  }

  getPreferredStepSize(): number {
    return 0;
  }

  /** They may depend on the parameters, and on the sizes given to `initialise`. */
  abstract getOutputDescriptors(): OutputDescriptor[];

  /** Returns false when it cannot work with these. */
  abstract initialise(channels: number, stepSize: number, blockSize: number): boolean;

  /** Forgets all input, so that another sound can follow. */
  abstract reset(): void;

  /** Takes one buffer for each channel. The host reuses the buffers, so copy what must be kept. */
  abstract process(buffers: readonly Float32Array[], timestamp: number): FeatureSet;

  getRemainingFeatures(): FeatureSet {
    return {};
  }

  #describe(identifier: string): ParameterDescriptor {
    const { parameters = [], identifier: plugin } = this.descriptor;
    const found = parameters.find((parameter) => parameter.identifier === identifier);
    if (found) return found;
    const known = parameters.map((parameter) => parameter.identifier).join(', ') || 'none';
    throw new Error(`The plugin "${plugin}" has no parameter "${identifier}"; it has ${known}`);
  }
}

/** The time of a frame, to the nanosecond as in Vamp. */
export function frameToTime(frame: number, sampleRate: number): number {
  return Math.round((frame / sampleRate) * 1e9) / 1e9;
}
