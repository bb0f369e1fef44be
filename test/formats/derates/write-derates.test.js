import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { planDerates } from "../../../src/analyses/causes/derate-plan.ts";
import { writeDerates } from "../../../src/formats/derates/write-derates.ts";
import { DERATE_TOOLS } from "../../../src/model/causes.ts";
import { hasSta, runSta } from "../../support/retime-derated.js";

const hasTcl = !spawnSync("tclsh", { input: "" }).error;

/** A flop that drives an inverter, once for each edge. */
function designOf({ inverter = "g[0]", cell = "INV", derate } = {}) {
  const path = (edge, inverted) => ({
    type: "max",
    startpoint: "launch",
    stages: [
      { instance: "launch", cell: "DFF", inputEdge: "rise", edge, cellPs: 3, derate },
      { instance: inverter, cell, edge: inverted, cellPs: 1, derate },
    ],
  });
  return { paths: [path("rise", "fall"), path("fall", "rise")] };
}

function script(sizes, tool, design = designOf()) {
  const causes = Object.entries(sizes).map(([id, relative]) => ({
    id,
    family: id.split(":")[0],
    relative,
    significant: relative !== 0.01,
    sentence: `About ${id}`,
    instances: [{ instance: id.slice("instance:".length) }],
  }));
  return writeDerates(
    planDerates({ verdict: "causes", causes, speed: { sentence: "2% slow." } }, design),
    tool,
  );
}

const commandsIn = (text) => text.split("\n").filter((line) => line.startsWith("set_timing_derate"));

test.each(["primetime", "tempus"])(
  "%s gets late data derates by output edge, on top of the report's",
  (tool) => {
    const sizes = {
      "cell:INV:rise": 0.2,
      "instance:u1": 0.3,
      wire: 0.5,
      "pair:DFF>INV": 0.4,
      "cell:DFF:rise": 0.01,
    };
    const text = script(sizes, tool, designOf({ inverter: "u1", derate: 1.1 }));
    expect(commandsIn(text)).toEqual([
      "set_timing_derate -late -data -cell_delay -rise 1.3200 [get_lib_cells */INV]",
      "set_timing_derate -late -data -cell_delay -rise 1.6500 [get_cells u1]",
      "set_timing_derate -late -data -cell_delay -fall 1.4300 [get_cells u1]",
      "set_timing_derate -late -data -net_delay 1.5000",
    ]);
    expect(text).toMatch(/cannot express these causes:\n# {3}pair:DFF>INV: /);
    expect(text).toMatch(/2% slow\..*not derated/);
  },
);

describe.skipIf(!hasTcl).each(DERATE_TOOLS)("names stay text for %s", (tool) => {
  const hex = (text) => Buffer.from(text).toString("hex");
  // The stand-in tool holds the named object and a bystander that every wildcard matches.
  const mockTool = (name) => `
    set name [encoding convertfrom utf-8 [binary format H* ${hex(name)}]]
    proc canary {args} { puts EXECUTED }
    proc get_cells {patterns} {
      if {[llength $patterns] != 1} { puts SPLIT }
      if {[lindex $patterns 0] eq $::name && ![regexp {[*?]} $::name]} { list $::name } else { list bystander $::name }
    }
    proc get_object_name {object} { return $object }
    proc get_full_name {object} { return $object }
    proc foreach_in_collection {variable objects body} { uplevel [list foreach $variable $objects $body] }
    proc append_to_collection {variable object} { uplevel [list lappend $variable $object] }
    proc set_timing_derate {args} { puts [expr {[lindex $args end] eq [list $::name]}] }
  `;
  test.each([
    "r[3]",
    "[canary]",
    "$name",
    'a"; canary; "',
    "}; canary; {",
    "a\ncanary",
    "a*",
    "a?b",
    "-all",
    "a b\\",
    "µ\x1a",
  ])("%j", (name) => {
    const text = script(
      { [`instance:${name}`]: 0.3, [`user:${name}`]: 0.1 },
      tool,
      designOf({ inverter: name }),
    );
    expect(execFileSync("tclsh", { input: mockTool(name) + text, encoding: "utf8" })).toBe("1\n");
  });
});

describe.skipIf(!hasSta)("in OpenSTA", () => {
  const table = (name, value) => `${name}(scalar) { values("${value}"); }`;
  const arc = (from, kind, rise, fall) =>
    `timing() { related_pin: "${from}"; ${kind}; ${table("cell_rise", rise)} ${table("cell_fall", fall)}
      ${table("rise_transition", 0.1)} ${table("fall_transition", 0.1)} }`;
  const thresholds = [
    "input_threshold",
    "output_threshold",
    "slew_lower_threshold",
    "slew_upper_threshold",
  ].flatMap((name, k) => ["rise", "fall"].map((edge) => `${name}_pct_${edge}: ${[50, 50, 20, 80][k]};`));
  const library = `library(own) { time_unit: "1ns"; delay_model: table_lookup; ${thresholds.join(" ")}
    cell(INV) { pin(A) { direction: input; }
      pin(Y) { direction: output; function: "!A"; ${arc("A", "timing_sense: negative_unate", 1, 2)} } }
    cell(DFF) { ff(S, SN) { clocked_on: "CK"; next_state: "D"; } pin(CK) { direction: input; clock: true; }
      pin(D) { direction: input; timing() { related_pin: "CK"; timing_type: setup_rising;
        ${table("rise_constraint", 0)} ${table("fall_constraint", 0)} } }
      pin(Q) { direction: output; function: "S"; ${arc("CK", "timing_type: rising_edge", 3, 4)} } } }`;
  const netlist = String.raw`module top(clk); input clk; wire c1, c2, a, b;
    INV k1(.A(clk), .Y(c1)); INV k2(.A(c1), .Y(c2));
    DFF launch(.CK(c2), .Q(a)); INV \g[0] (.A(a), .Y(b)); DFF capture(.CK(c2), .D(b)); endmodule`;

  /** The delays of the launch clock tree and of the data path, keyed by instance and output edge. */
  function delays(derates, before = "") {
    const { output } = runSta(
      { "own.lib": library, "top.v": netlist, "derates.tcl": derates },
      `read_liberty own.lib; read_verilog top.v; link_design top
       create_clock -name clk -period 20 clk; set_propagated_clock clk; ${before}
       source derates.tcl; source derates.tcl
       foreach to {-rise_to -fall_to} { report_checks $to capture/D -format full_clock_expanded }`,
    );
    const rows = [...output.matchAll(/([\d.]+) +[\d.]+ ([v^]) (\S+)\/[YQ] /g)].reverse();
    return Object.fromEntries(rows.map(([, delay, edge, instance]) => [instance + edge, Number(delay)]));
  }
  const plain = { k1v: 2, "k2^": 1, "launch^": 3, launchv: 4, "g[0]^": 1, "g[0]v": 2 };

  test.each([
    [{ "cell:INV:rise": 0.2 }, { "g[0]^": 1.2 }],
    [{ "cell:DFF:fall": 0.25 }, { launchv: 5 }],
    [
      { "cell:INV:fall": -0.1, "instance:g[0]": 0.5 },
      { "g[0]^": 1.5, "g[0]v": 2.8 },
    ],
    [
      { "cell:DFF:rise": 0.1, "instance:launch": 0.5 },
      { "launch^": 4.8, launchv: 6 },
    ],
  ])("%j changes those arcs and no others", (sizes, changed) => {
    expect(delays(script(sizes, "opensta"))).toEqual({ ...plain, ...changed });
  });

  test("a clock gate's cause changes that gate", () => {
    const gates = [{ instance: "k2", cell: "INV", edge: "rise", cellPs: 1 }];
    const design = { paths: designOf().paths.map((path) => ({ ...path, launch: { stages: gates } })) };
    const causes = [{ id: "instance:k2", relative: 0.4, significant: true, inClockTree: true, sentence: "" }];
    const plan = planDerates({ verdict: "causes", causes }, design);
    expect(delays(writeDerates(plan, "opensta"))).toEqual({ ...plain, "k2^": 1.4 });
  });

  test("a calibration adds the small errors to the causes, which derates leave out", () => {
    const analysis = {
      verdict: "causes",
      causes: [{ id: "cell:INV:rise", relative: 0.2, slewShare: 0.5, significant: true, sentence: "" }],
      calibration: [{ id: "cell:INV:fall", relative: -0.03, slewShare: 0 }],
    };
    const [derates, calibration] = [false, true].map((isCalibration) =>
      delays(writeDerates(planDerates(analysis, designOf(), isCalibration), "opensta")),
    );
    expect(derates).toEqual({ ...plain, "g[0]^": 1.3 });
    expect(calibration).toEqual({ ...plain, "g[0]^": 1.3, "g[0]v": 1.94 });
  });

  test("an existing derate is kept, and counted once", () => {
    const text = script(
      { "cell:INV:rise": 0.2, "cell:DFF:fall": 0.25 },
      "opensta",
      designOf({ derate: 1.5 }),
    );
    expect(delays(text, "set_timing_derate -late -data 1.5")).toEqual({
      ...plain,
      "launch^": 4.5,
      launchv: 7.5,
      "g[0]^": 1.8,
      "g[0]v": 3,
    });
  });
});
