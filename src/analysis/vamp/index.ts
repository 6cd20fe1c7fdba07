/** The package's `savoy-studio/vamp` export: write analysis plugins, register them and run them. */

export { BufferingAdapter, ChannelAdapter, InputDomainAdapter, PluginWrapper } from './adapters.ts';
export { extract, Extraction, valuesOf, type ExtractionSpec, type Features } from './extraction.ts';
export { PluginLoader, plugins, type Adapters, type PluginClass } from './loader.ts';
export {
  frameToTime,
  Plugin,
  type Feature,
  type FeatureSet,
  type OutputDescriptor,
  type ParameterDescriptor,
  type PluginDescriptor,
  type SampleType,
} from './plugin.ts';
