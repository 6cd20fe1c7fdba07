/** AudioWorklets, and what takes their place on a page served over plain http, where browsers withhold them. */

export type ProcessorNode = AudioNode & {
  readonly port: MessagePort;
  onprocessorerror: AudioWorkletNode['onprocessorerror'];
};

interface Processor {
  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean;
}

const QUANTUM = 128;
/** Enough to ride out the drawing that shares the page's thread. */
const PAGE_BLOCK = 2048;

const processors = new Map<string, new (options: AudioWorkletNodeOptions) => Processor>();
/** The port of the processor that is being constructed. */
let nextPort: MessagePort | undefined;

/** Loads a worklet's script. It is evaluated once, however often it is added. */
export async function addWorklet(context: BaseAudioContext, url: string): Promise<void> {
  if (context.audioWorklet) return context.audioWorklet.addModule(url);
  Object.assign(globalThis, {
    registerProcessor: processors.set.bind(processors),
    AudioWorkletProcessor: class {
      readonly port = nextPort;
    },
  });
  await import(/* @vite-ignore */ url);
}

/** A node for a processor that has one input and at most one output. */
export function createProcessor(
  context: BaseAudioContext,
  name: string,
  options: AudioWorkletNodeOptions,
): ProcessorNode {
  return context.audioWorklet ? new AudioWorkletNode(context, name, options) : inPageThread(context, name, options);
}

function inPageThread(context: BaseAudioContext, name: string, options: AudioWorkletNodeOptions): ProcessorNode {
  const { port1, port2 } = new MessageChannel();
  nextPort = port2;
  Object.assign(globalThis, { sampleRate: context.sampleRate });
  const processor = new (processors.get(name)!)(options);
  const script = context.createScriptProcessor(
    PAGE_BLOCK,
    options.channelCount ?? 2,
    options.outputChannelCount?.[0] ?? 1,
  );
  const node: ProcessorNode = Object.assign(script, { port: port1, onprocessorerror: null });
  const quantum = (buffer: AudioBuffer, at: number): Float32Array[][] => [
    Array.from({ length: buffer.numberOfChannels }, (_, channel) =>
      buffer.getChannelData(channel).subarray(at, at + QUANTUM),
    ),
  ];
  const end = (): void => {
    script.onaudioprocess = null;
    script.disconnect();
  };
  script.onaudioprocess = ({ inputBuffer, outputBuffer, playbackTime }) => {
    try {
      for (let at = 0; at < PAGE_BLOCK; at += QUANTUM) {
        const outputs = quantum(outputBuffer, at);
        Object.assign(globalThis, { currentTime: playbackTime + at / context.sampleRate });
        for (const samples of outputs[0]!) samples.fill(0);
        if (!processor.process(quantum(inputBuffer, at), outputs)) return end();
      }
    } catch (error) {
      end();
      node.onprocessorerror?.call(node as AudioWorkletNode, new ErrorEvent('processorerror', { error }));
    }
  };
  // This kind of node runs only while it leads to the speakers.
  if (options.numberOfOutputs === 0) script.connect(context.destination);
  return node;
}
