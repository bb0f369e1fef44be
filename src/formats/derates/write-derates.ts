import type { DerateTool } from "../../model/causes.ts";
import type { CellDerate, DeratePlan, EdgeFactor } from "../../model/derates.ts";
import { tclComment, tclWord } from "./tcl.ts";

const TOOL_NAMES: Record<DerateTool, string> = {
  primetime: "PrimeTime",
  tempus: "Tempus",
  opensta: "OpenSTA",
};

/** What a tool's own patterns would read as a wildcard, an escape, a list or an option. */
const NOT_LITERAL = /^-|[^\w./:[\]$<>|-]+/g;

const EXACT_PROC = {
  collections: String.raw`proc slackscope_exactly {objects name} {
  set found {}
  foreach_in_collection object $objects {
    if {[slackscope_is [get_object_name $object] $name]} { append_to_collection found $object }
  }
  return $found
}`,
  lists: String.raw`proc slackscope_exactly {objects name} {
  set found {}
  foreach object $objects {
    if {[slackscope_is [get_full_name $object] $name]} { lappend found $object }
  }
  return $found
}`,
  comparison: String.raw`# A name that holds a wildcard is looked up loosely and then compared in full.
proc slackscope_is {full name} {
  set full [string map {\\ {}} $full]
  set name [string map {\\ {}} $name]
  expr {$full eq $name || [string range $full [string first / $full]+1 end] eq $name}
}`,
};

const SCALE_PROC = String.raw`# OpenSTA chooses a derate by the edge at a cell's input, which does not decide the output edge of a flop,
# an XOR or a multiplexer. Their data arcs are given scaled delays instead: source this file once the
# parasitics and clocks are in, and again after changing them in a new run. Where that cannot be done
# (several corners, or another version's internals), the nearest derate stands in.
proc slackscope_scale {instances rise fall} {
  global slackscope_delays
  sta::worst_slack_cmd max
  set arcs {}
  foreach instance $instances {
    foreach pin [get_pins -of_objects $instance] {
      set vertex [lindex [$pin vertices] 0]
      if {![$pin is_driver] || [$vertex is_clock]} continue
      set edges [$vertex in_edge_iterator]
      while {[$edges has_next]} {
        set edge [$edges next]
        set iterator [$edge timing_arc_iterator]
        while {[$iterator has_next]} {
          set arc [$iterator next]
          set delays [$edge arc_delays $arc]
          if {[llength $delays] > 2} { error "several corners" }
          if {![info exists slackscope_delays($edge,$arc)]} { set slackscope_delays($edge,$arc) [lindex $delays end] }
          lappend arcs $edge $arc [expr {[$arc to_trans_name] eq "rise" ? $rise : $fall}]
        }
        $iterator finish
      }
      $edges finish
    }
  }
  foreach {edge arc gain} $arcs {
    sta::set_arc_delay $edge $arc [sta::cmd_corner] max [expr {$gain * $slackscope_delays($edge,$arc)}]
  }
}
proc slackscope_instances {cell} {
  set found {}
  foreach instance [sta::network_leaf_instances] {
    if {[get_property $instance ref_name] eq $cell} { lappend found $instance }
  }
  return $found
}`;

/** A script of `set_timing_derate` commands. What they cannot express is listed in its opening comment. */
export function writeDerates(plan: DeratePlan, tool: DerateTool): string {
  const { cells, clockGates = [], nets, inexpressible, notes, isCalibration } = plan;
  const source = isCalibration ? "the causes and the library's small errors" : "the causes";
  const needsExact = [...cells, ...clockGates].some(({ name }) => !isLiteral(name));
  const needsScale = tool === "opensta" && cells.some(({ gains }) => gains);
  const blocks = [
    [`Late data-path derates for ${TOOL_NAMES[tool]}, from ${source} that Slackscope found.`, ...notes].map(
      tclComment,
    ),
    inexpressible.length > 0 &&
      [
        "A derate cannot express these causes:",
        ...inexpressible.map(({ id, sentence, why }) => `  ${id}: ${sentence} ${why}`),
      ].map(tclComment),
    needsExact && [EXACT_PROC.comparison, tool === "opensta" ? EXACT_PROC.lists : EXACT_PROC.collections],
    needsScale && [SCALE_PROC],
    ...cells.map((derate) => [...derate.reasons.map(tclComment), ...commandsFor(derate, tool)]),
    ...clockGates.map((gate) => [
      ...gate.reasons.map(tclComment),
      ...(["late", "early"] as const).map(
        (side) =>
          `set_timing_derate -${side} -clock -cell_delay ${gate[side].toFixed(4)} ${objectsOf({ ...gate, target: "instance" })}`,
      ),
    ]),
    nets && [
      ...[...nets.reasons, "This replaces any derate of your own on net delay: multiply it in."].map(
        tclComment,
      ),
      `set_timing_derate -late -data -net_delay ${nets.factor.toFixed(4)}`,
    ],
  ];
  return `${blocks.flatMap((lines) => (lines ? lines.join("\n") : [])).join("\n\n")}\n`;
}

function isLiteral(name: string): boolean {
  return name.search(NOT_LITERAL) < 0;
}

function objectsOf({ target, name }: Pick<CellDerate, "target" | "name">): string {
  const pattern = tclWord(`${target === "cell" ? "*/" : ""}${name.replace(NOT_LITERAL, "*")}`);
  const list = pattern.startsWith('"') ? `[list ${pattern}]` : pattern;
  const objects = `[${target === "cell" ? "get_lib_cells" : "get_cells"} ${list}]`;
  return isLiteral(name) ? objects : `[slackscope_exactly ${objects} ${tclWord(name)}]`;
}

function commandsFor(derate: CellDerate, tool: DerateTool): string[] {
  const { target, name, byOutputEdge, byInputEdge, gains } = derate;
  const command = ({ edge, factor }: EdgeFactor): string =>
    `set_timing_derate -late -data -cell_delay ${edge ? `-${edge} ` : ""}${factor.toFixed(4)} ${objectsOf(derate)}`;
  if (tool !== "opensta") return byOutputEdge.map(command);
  if (!gains) {
    const note = byInputEdge.some(({ edge }) => edge)
      ? [tclComment("OpenSTA's -rise and -fall mean the edge at the input.")]
      : [];
    return [...note, ...byInputEdge.map(command)];
  }
  const instances = target === "cell" ? `[slackscope_instances ${tclWord(name)}]` : objectsOf(derate);
  return [
    `if {[catch {slackscope_scale ${instances} ${gains.rise.toFixed(4)} ${gains.fall.toFixed(4)}}]} {`,
    `  puts ${tclWord(`Slackscope: one derate stands in for both output edges of ${name}.`)}`,
    ...byInputEdge.map((factor) => `  ${command(factor)}`),
    "}",
  ];
}
