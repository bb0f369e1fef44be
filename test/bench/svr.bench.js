import { execFileSync, spawnSync } from "node:child_process";
import { Gram } from "../../src/learn/kernels/gram.ts";
import { sparseRows } from "../../src/learn/kernels/sparse-rows.ts";
import { Workspace } from "../../src/learn/kernels/workspace.ts";
import { Random } from "../../src/learn/random.ts";
import { fitSvr } from "../../src/learn/svr/fit.ts";
import { shuffleGrowth } from "../../src/learn/svr/shuffle.ts";
import { hasLibsvm } from "../support/libsvm.js";
import { CELL_FEATURES, cellDataset, cellProblem } from "../support/paper-problems.js";
import { rank } from "../support/ranking.js";
import { svmTrainRun, yardstickProblem } from "./svm-peer.js";
import { seconds } from "./timing.js";

const PYTHON = "/usr/bin/python3";
const TIMED_PREDICTIONS = 3;
const SCIKIT_LEARN = `
import sys, timeit
from sklearn.datasets import load_svmlight_file
from sklearn.svm import SVR
x, y = load_svmlight_file(sys.argv[1])
x = x.toarray()
degree, c, epsilon = map(float, sys.argv[2:])
model = SVR(kernel="poly", degree=int(degree), gamma=0.5, coef0=0.5, C=c, epsilon=epsilon, cache_size=256)
print(timeit.timeit(lambda: model.fit(x, y), number=1))
print(min(timeit.repeat(lambda: model.predict(x), number=1, repeat=${TIMED_PREDICTIONS})))
`;

const shown = (time) => `${time.toPrecision(3)} s`;

export default async function (check) {
  if (!hasLibsvm) return console.log("  skipped: there is no svm-train");
  const { rows, targets, degree, c, epsilon } = yardstickProblem();
  const fit = () => {
    const workspace = new Workspace();
    const term = {
      points: sparseRows(rows, CELL_FEATURES),
      kernel: { type: "polynomial", degree },
      weight: 1,
    };
    return { workspace, term, model: fitSvr(new Gram(workspace, [term]), targets, { c, epsilon }) };
  };

  const peer = await svmTrainRun();
  check("objective's distance from LIBSVM's, %", 100 * Math.abs(fit().model.objective / peer.objective - 1), {
    atMost: 0.1,
  });
  const fitSeconds = await seconds(fit);
  check(
    "fit, times as fast as svm-train",
    peer.seconds / fitSeconds,
    { atLeast: 2 },
    `${shown(fitSeconds)} against ${shown(peer.seconds)}`,
  );

  if (spawnSync(PYTHON, ["-c", "import sklearn"]).status !== 0)
    return console.log("  skipped: there is no scikit-learn");
  const printed = execFileSync(PYTHON, ["-c", SCIKIT_LEARN, peer.file, degree, c, epsilon], {
    encoding: "utf8",
  });
  const [peerFit, peerPrediction] = printed.split("\n").map(Number);
  const peerSeconds = peerFit + CELL_FEATURES * peerPrediction;
  const against = `against a fit of ${shown(peerFit)} and ${CELL_FEATURES} times ${shown(peerPrediction)}, the fastest of ${TIMED_PREDICTIONS} predictions`;

  const rankSeconds = await seconds(() => {
    const { workspace, term, model } = fit();
    const donors = new Random(1).permutation(rows.length);
    shuffleGrowth(workspace, term, model, donors.toSorted(), [donors]);
  });
  check(
    "fit and one shuffle of each feature, times as fast as scikit-learn",
    peerSeconds / rankSeconds,
    { atLeast: 50 },
    `${shown(rankSeconds)} ${against}`,
  );

  const dataset = cellDataset(cellProblem(1));
  const wholeSeconds = await seconds(() => rank(dataset), 2);
  check(
    "the whole ranking (tuning, five fits, five shuffles), times as fast as that",
    peerSeconds / wholeSeconds,
    { atLeast: 50 },
    shown(wholeSeconds),
  );
}
