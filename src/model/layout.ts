/** Names here have their file's escapes removed, `/` between hierarchy levels and `[]` around bus bits. */
export interface PinName {
  instance: string;
  pin: string;
}

export interface Box {
  x0Um: number;
  y0Um: number;
  x1Um: number;
  y1Um: number;
}

export interface Placement {
  instance: string;
  cell: string;
  xUm: number;
  yUm: number;
}

/** The wiring of a whole net. */
export interface Route {
  net: string;
  pins: PinName[];
  /** Only layers that carry wire. */
  lengthUmByLayer: Record<string, number>;
  vias: number;
}

/** A DEF file. `routes` is empty for a design that is only placed. */
export interface Layout {
  design: string;
  dieArea?: Box;
  placements: Placement[];
  routes: Route[];
}

export interface NetParasitics {
  net: string;
  /** Instance pins; ports are left out. */
  pins: PinName[];
  totalFf: number;
  /** The part of `totalFf` that couples to other nets. */
  couplingFf: number;
}

/** A SPEF file. */
export interface Parasitics {
  design: string;
  nets: NetParasitics[];
}
