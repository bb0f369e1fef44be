export interface LibraryPin {
  name: string;
  direction: "input" | "output" | "inout" | "internal";
  capacitanceFf?: number;
  /** The pin's own limit, else the library's default. */
  maxLoadFf?: number;
}

export interface LibraryCell {
  name: string;
  /** Threshold flavour, such as `LVT`. */
  vt?: string;
  pins: LibraryPin[];
}

/** One Liberty file. A cell library may be split over several. */
export interface Library {
  name: string;
  psPerTimeUnit: number;
  ffPerLoadUnit?: number;
  voltageV?: number;
  temperatureC?: number;
  cells: LibraryCell[];
}
