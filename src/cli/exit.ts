export const EXIT = { done: 0, someFailed: 1, usage: 2, locked: 3, interrupted: 130 } as const;
/** As with grep and diff, 1 is an answer there, and so every fault gives 2. */
export const ANSWER = { yes: 0, no: 1, trouble: 2 } as const;
