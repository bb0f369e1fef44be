import { distinctStages, type Path } from "../../model/design.ts";
import type { FileContent } from "../../model/file-content.ts";
import type { NetParasitics, PinName } from "../../model/layout.ts";
import type { LibraryCell } from "../../model/library.ts";
import { NameIndex, unescaped } from "../../model/names.ts";
import type { Stage } from "../../model/timing.ts";
import type { Circuit } from "../logic/circuit.ts";
import { clockOf, pinOf } from "./arcs.ts";

export interface TimedGate {
  name: string;
  /** Absent where only the parasitics name the instance. */
  cellName?: string;
  cell?: LibraryCell;
  /** Those whose net is known. */
  pins: Map<string, Terminal>;
}

export interface Terminal {
  gate: TimedGate;
  pin: string;
  net: TimedNet;
}

export interface TimedNet {
  name: string;
  terminals: Terminal[];
  /** Whether `terminals` has every pin on the net. A report shows only those on its paths. */
  isWhole: boolean;
  parasitics?: NetParasitics;
  /** The terminal of each of the parasitics' `pins`. */
  extracted?: Terminal[];
}

type Files = Pick<FileContent, "library" | "layout" | "parasitics" | "report">[];

/** Some tools print a cell as `library/cell`. */
export const cellNameOf = ({ cell }: Pick<Stage, "cell">): string => cell.slice(cell.lastIndexOf("/") + 1);

export const isOutput = ({ gate, pin }: Terminal): boolean => pinOf(gate.cell, pin)?.direction === "output";

/** Tools name a register by its instance or by one of its pins. */
export function registerName(point: string, pin?: string): string {
  return pin !== undefined && point.endsWith(`/${pin}`) ? point.slice(0, -pin.length - 1) : point;
}

/** Gates and nets, as far as the netlist, the parasitics, the layout and the reported paths show them. */
export class TimingGraph {
  readonly cells: Map<string, LibraryCell>;
  /** Whether OpenSTA wrote the reports. */
  readonly isOpenSta: boolean;
  readonly #named: NameIndex<TimedGate>;
  readonly #others = new Map<string, TimedGate>();
  readonly #nets: TimedNet[] = [];
  /** The stage that came after each one when it was last added. Paths repeat most pairs. */
  readonly #followers = new Map<Stage, unknown>();
  #netsByName?: NameIndex<TimedNet>;

  constructor(files: Files, paths: Path[], circuit?: Circuit) {
    this.cells = new Map(
      files.flatMap(({ library }) => library?.cells ?? []).map((cell) => [cell.name, cell]),
    );
    this.isOpenSta = files.some(({ report }) => report?.dialect.startsWith("opensta"));
    const stages = [...distinctStages(paths)];
    const names = circuit?.gates.map(({ name }) => name) ?? new Set(stages.map(({ instance }) => instance));
    this.#named = new NameIndex(Array.from(names, (name) => [name, { name, pins: new Map() }]));

    if (circuit) this.#addCircuit(circuit);
    for (const stage of stages) this.#gate(stage.instance, cellNameOf(stage) || undefined);
    for (const { endpoint, endPin, endCell } of paths)
      if (endCell) this.#gate(registerName(endpoint, endPin), cellNameOf({ cell: endCell }));
    for (const { layout } of files) {
      for (const { instance, cell } of layout?.placements ?? []) this.#gate(instance, cell);
      for (const { net, pins } of layout?.routes ?? []) this.#join(net, pins, true);
    }
    for (const parasitics of files.flatMap((file) => file.parasitics?.nets ?? [])) {
      const extracted = this.#join(parasitics.net, parasitics.pins, true);
      if (extracted.length > 0) Object.assign(extracted[0].net, { parasitics, extracted });
    }
    for (const path of paths) this.#addPath(path);
  }

  findGate(name: string): TimedGate | undefined {
    return this.#named.get(name) ?? this.#others.get(unescaped(name));
  }

  /** By its name, by `instance/pin`, or by an instance that drives only this net. */
  findNet(name: string): TimedNet | undefined {
    this.#netsByName ??= new NameIndex(this.#nets.map((net) => [net.name, net]));
    const split = name.lastIndexOf("/");
    const onPin =
      split > 0 ? this.findGate(name.slice(0, split))?.pins.get(name.slice(split + 1)) : undefined;
    return onPin?.net ?? this.#netsByName.get(name) ?? this.outputOf({ instance: name })?.net;
  }

  /** The printed output pin, else the gate's only one. */
  outputOf({ instance, outputPin }: Pick<Stage, "instance" | "outputPin">): Terminal | undefined {
    const pins = this.findGate(instance)?.pins;
    if (outputPin !== undefined) return pins?.get(outputPin);
    const outputs = pins?.values().filter(isOutput).toArray();
    return outputs?.length === 1 ? outputs[0] : undefined;
  }

  /** The register pin that a path ends on. */
  endOf({ endpoint, endPin }: Path): Terminal | undefined {
    return endPin === undefined ? undefined : this.findGate(registerName(endpoint, endPin))?.pins.get(endPin);
  }

  /** The clock pin of a register, where its net is known. */
  clockInto(register = ""): Terminal | undefined {
    const gate = this.findGate(register);
    return gate?.pins.get(clockOf(gate.cell)?.pin ?? "");
  }

  /** The first file to give an instance's cell decides it. */
  #gate(name: string, cellName?: string): TimedGate {
    let gate = this.findGate(name);
    if (!gate) this.#others.set(unescaped(name), (gate = { name, pins: new Map() }));
    if (gate.cellName === undefined && cellName !== undefined)
      Object.assign(gate, { cellName, cell: this.cells.get(cellName) });
    return gate;
  }

  #net(name: string, isWhole: boolean): TimedNet {
    const net = { name, terminals: [], isWhole };
    this.#nets.push(net);
    return net;
  }

  #attach(gate: TimedGate, pin: string, net: TimedNet): Terminal {
    const terminal = { gate, pin, net };
    gate.pins.set(pin, terminal);
    net.terminals.push(terminal);
    return terminal;
  }

  /** Puts pins on one net: the one that any of them is already on. */
  #join(name: string, pins: PinName[], isWhole: boolean): Terminal[] {
    const gates = pins.map(({ instance }) => this.#gate(instance));
    const known = pins.map(({ pin }, i) => gates[i].pins.get(pin));
    const net = known.find(Boolean)?.net ?? this.#net(name, isWhole);
    return pins.map(({ pin }, i) => gates[i].pins.get(pin) ?? this.#attach(gates[i], pin, net));
  }

  #addCircuit({ netNames, gates }: Circuit): void {
    const nets = netNames.map((name) => this.#net(name, true));
    for (const { name, cell, pins } of gates) {
      const gate = this.#gate(name, cell);
      for (const [pin, net] of pins) this.#attach(gate, pin, nets[net]);
    }
  }

  #solePin(instance: string, direction: "input" | "output"): string | undefined {
    const pins = this.findGate(instance)?.cell?.pins.filter((pin) => pin.direction === direction);
    return pins?.length === 1 ? pins[0].name : undefined;
  }

  #addPath({ stages, launch, capture, endpoint, endPin }: Path): void {
    const end = registerName(endpoint, endPin);
    this.#addChain(stages, { instance: end, inputPin: endPin });
    if (launch?.stages && stages.length > 0) this.#addClock(launch.stages, stages[0].instance);
    if (capture?.stages) this.#addClock(capture.stages, end);
  }

  #addClock(stages: Stage[], register: string): void {
    this.#addChain(stages, { instance: register, inputPin: clockOf(this.findGate(register)?.cell)?.pin });
  }

  #addChain(stages: Stage[], last: Pick<Stage, "instance" | "inputPin">): void {
    stages.forEach((stage, i) => {
      const next = stages[i + 1] ?? last;
      if (this.#followers.get(stage) === next) return;
      this.#followers.set(stage, next);
      const { instance, outputPin = this.#solePin(instance, "output"), net } = stage;
      if (outputPin === undefined) return;
      const pin = next.inputPin ?? this.#solePin(next.instance, "input");
      const sink = pin === undefined ? [] : [{ instance: next.instance, pin }];
      this.#join(net ?? `${instance}/${outputPin}`, [{ instance, pin: outputPin }, ...sink], false);
    });
  }
}
