import { useState, type ReactElement } from "react";
import {
  GATE_SIGMA,
  shareOfDies,
  totalPushOut,
  type Account,
  type Alternative,
  type ConeAnalysis,
  type Explanation,
} from "../../../src/model/cone.ts";
import { fixed, percent } from "../../../src/model/words.ts";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { TabSet } from "../../components/TabSet.tsx";
import { Alternatives } from "./Alternatives.tsx";
import { Candidates } from "./Candidates.tsx";
import { Drawing } from "./Drawing.tsx";
import { CausalPath, PushOuts, Sensitivities } from "./Evidence.tsx";

function accountFigures(account: Account): Figure[] {
  const { needsPs, stages } = account;
  const pushOut = totalPushOut(account);
  return [
    {
      label: "Needs",
      value: `${fixed(needsPs, 0)} ps`,
      means:
        "The shortest launch-to-capture time that catches its last transition, with skew and setup but no margin.",
    },
    {
      label: "Multiple-input switching",
      value: `${stages.filter(({ multipleSwitch }) => multipleSwitch).length} of ${stages.length} stages`,
      means: "Gates where two inputs switch so close together that both affect the endpoint.",
    },
    {
      label: "Push-out, all neighbours",
      value: pushOut && `≤ ${fixed(pushOut.allPs, 0)} ps`,
      means: "The most that coupling can add to the stages of the main path, whatever the pattern.",
    },
    {
      label: "Push-out, this cycle",
      value: pushOut && `≤ ${fixed(pushOut.filteredPs, 0)} ps`,
      means: "Without the neighbours that do not switch against their victim.",
    },
  ];
}

function modelFigures({ linearError, isFragile, holdsOn }: Explanation, share = holdsOn): Figure[] {
  const varied = `${percent(GATE_SIGMA)} variation of each gate`;
  return [
    {
      label: "Holds on",
      value: share !== undefined && `${shareOfDies(share)} of dies`,
      means: `The simulated dies, with ${varied}, that have this main path and about this time.`,
    },
    {
      label: "Linear model's error",
      value: isFragile && holdsOn === undefined ? "May not hold" : percent(linearError, 2),
      means: `The worst error of the sensitivities, alternatives included, in 20 full simulations with ${varied}.`,
    },
  ];
}

export function Findings({ result: { candidates, explanations } }: { result: ConeAnalysis }): ReactElement {
  const [tab, setTab] = useState("path");
  const [{ explanation, alternative }, setShown] = useState<{
    explanation?: Explanation;
    alternative?: Alternative;
  }>({
    explanation: explanations[0],
  });
  const choose = (name: string): void =>
    setShown({ explanation: explanations.find(({ endpoint }) => endpoint === name) ?? explanation });
  const list = <Candidates candidates={candidates} chosen={explanation?.endpoint} onChoose={choose} />;
  if (!explanation) return list;
  const account = alternative?.account ?? explanation;
  return (
    <>
      <Figures figures={[...accountFigures(account), ...modelFigures(explanation, alternative?.share)]} />
      <Alternatives
        explanation={explanation}
        chosen={alternative}
        onChoose={(one) => setShown({ explanation, alternative: one })}
      />
      <Drawing {...account} />
      <TabSet
        value={tab}
        onChange={setTab}
        tabs={{
          path: ["Causal path", <CausalPath key="path" {...account} />],
          sensitivities: ["Sensitivities", <Sensitivities key="sensitivities" {...account} />],
          coupling: ["Coupling", <PushOuts key="coupling" {...account} />],
          endpoints: [`Endpoints (${fixed(candidates.length, 0)})`, list],
        }}
      />
    </>
  );
}
