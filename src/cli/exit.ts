export const EXIT = { done: 0, someFailed: 1, usage: 2, locked: 3, interrupted: 130 } as const;
