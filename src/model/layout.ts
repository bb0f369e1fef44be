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

/** Nodes are numbered from 0: first the net's `pins` in their order, then `ports`, then points on the wire. */
export interface RcNetwork {
  ports: string[];
  /** Output pins and input ports; failing those, the bidirectional ones. Most nets have exactly one. */
  drivers: number[];
  /** One for each node, without coupling. */
  groundFf: number[];
  /** Usually a tree, but they may form loops, and a lumped net has none. */
  resistors: [from: number, to: number, ohm: number][];
  /** The aggressor is a net's name, or null where the file does not show which net the far node is on. */
  couplings: [node: number, capacitanceFf: number, aggressor: string | null][];
}

/** What the driver of a reduced net sees. The driver is the first of the net's `pins`, unless it is a port. */
export interface PiModel {
  nearFf: number;
  ohm: number;
  farFf: number;
  /** The Elmore delay to each of the net's `pins`; 0 for a driver. */
  elmorePs: number[];
}

export interface NetParasitics {
  net: string;
  /** Instance pins; ports are left out. */
  pins: PinName[];
  totalFf: number;
  /** The part of `totalFf` that couples to other nets. */
  couplingFf: number;
  /** The file says that its capacitances already hold those of the pins. */
  includesPins?: boolean;
  /** A net has either a network or, if the file gives it reduced, a pi model. */
  network?: RcNetwork;
  piModel?: PiModel;
}

/** A SPEF file. */
export interface Parasitics {
  design: string;
  nets: NetParasitics[];
}
