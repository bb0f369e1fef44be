export const PS_PER = { fs: 1e-3, ps: 1, ns: 1e3, us: 1e6, ms: 1e9, s: 1e12 } as const;
export const FF_PER = { af: 1e-3, ff: 1, pf: 1e3, nf: 1e6, f: 1e15 } as const;
export const HZ_PER = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 } as const;

export type TimeUnit = keyof typeof PS_PER;
export type FrequencyUnit = keyof typeof HZ_PER;
