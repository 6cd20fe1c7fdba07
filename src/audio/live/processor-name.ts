export const PROCESSOR_NAME = 'savoy-engine';
