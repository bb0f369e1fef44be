import type { Circuit } from "../../circuit/logic/circuit.ts";
import type { Gate, Net } from "../../circuit/logic/flatten.ts";
import { InputError } from "../../model/diagnostic.ts";
import { NameIndex } from "../../model/names.ts";

/** A pin of a gate, or an output port. */
export interface Endpoint {
  name: string;
  net: Net;
  gate?: Gate;
  pin?: string;
}

function atPin(gate: Gate, pin: string): Endpoint[] {
  const net = gate.pins.get(pin);
  return net === undefined ? [] : [{ name: `${gate.name}/${pin}`, net, gate, pin }];
}

function dataPinsOf(gate: Gate): Endpoint[] {
  const pins = gate.logic?.storage.flatMap(({ data }) => data?.inputs ?? []) ?? [];
  return pins.flatMap((pin) => atPin(gate, pin));
}

function named(circuit: Circuit, ports: NameIndex<Endpoint>, name: string): Endpoint[] {
  const split = name.lastIndexOf("/");
  const [gate, owner] = [circuit.findGate(name), circuit.findGate(name.slice(0, Math.max(split, 0)))];
  const found = [
    gate ? dataPinsOf(gate) : [],
    owner ? atPin(owner, name.slice(split + 1)) : [],
    [ports.get(name) ?? []].flat(),
  ].find(({ length }) => length > 0);
  if (found) return found;
  throw new InputError({
    code: "cone.unknown-endpoint",
    message: `${circuit.name} has no register, pin or output port named ${name}.`,
    hint: "Name a register, one of its pins such as u1/D, or one bit of a port.",
  });
}

/** A register stands for its data pins. Without names: those of every register, and every output port. */
export function endpointsOf(circuit: Circuit, names: string[]): Endpoint[] {
  const ports = new NameIndex(circuit.outputs.map((port) => [port.name, port]));
  const all =
    names.length > 0
      ? names.flatMap((name) => named(circuit, ports, name))
      : [...circuit.gates.flatMap(dataPinsOf), ...circuit.outputs];
  return [...new Map(all.map((endpoint) => [endpoint.name, endpoint])).values()];
}
