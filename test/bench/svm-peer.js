// LIBSVM's svm-train as a peer, and as the yardstick of speed for other benchmarks.
import { svmTrain, writeSvmProblem } from "../support/libsvm.js";
import { cellProblem } from "../support/paper-problems.js";
import { seconds } from "./timing.js";

/** The paper's 5,000 by 260 problem. Every row has unit length, and the targets have unit deviation. */
export function yardstickProblem() {
  const { counts, targets } = cellProblem(1);
  const rows = counts.map((row) => {
    const length = Math.hypot(...row.values());
    return new Map(row.entries().map(([column, count]) => [column, count / length]));
  });
  return { rows, targets, degree: 2, c: 1, epsilon: 0.1 };
}

let run;

async function timeSvmTrain() {
  const { rows, targets, degree, c, epsilon } = yardstickProblem();
  const file = writeSvmProblem(rows, targets);
  const options = `-t 1 -d ${degree} -g 0.5 -r 0.5 -c ${c} -p ${epsilon} -m 256`;
  let objective;
  const best = await seconds(() => ({ objective } = svmTrain(file, options)), 2);
  return { file, objective, seconds: best };
}

/** svm-train on the yardstick problem, with a cache that holds its whole kernel matrix. Run once. */
export const svmTrainRun = () => (run ??= timeSvmTrain());

export const svmTrainSeconds = async () => (await svmTrainRun()).seconds;
