export type PlayState = 'stopped' | 'starting' | 'playing';
