export const EXIT_STATUS = { failed: 1, badInput: 2 } as const;
