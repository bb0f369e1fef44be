import { Covariance } from "../../learn/regression/covariance.ts";
import { Gls, type Estimate } from "../../learn/regression/gls.ts";
import { variancesAt } from "../../learn/regression/noise.ts";
import { addDense } from "../../learn/regression/sparse.ts";
import type { RelativeSize } from "../../model/causes.ts";
import type { PredictionBasis } from "../../model/corners.ts";
import type { Dataset } from "../../model/dataset.ts";
import { conditionName } from "../../model/silicon.ts";
import { columnsOn, type CauseCandidate } from "./candidate.ts";
import type { Finding } from "./findings.ts";
import type { CauseSearch } from "./search.ts";
import { Sizer, SPEED_COLUMNS } from "./speed.ts";
import type { Study } from "./study.ts";

/** What is left of a random effect's variance when it is taken out of the model. Zero would divide by zero. */
const NO_VARIANCE = 1e-20;

/** The search at one voltage and temperature. */
export interface ConditionSearch {
  dataset: Dataset;
  /** The dataset's, as the search bears it out. */
  prediction?: PredictionBasis;
  study: Study;
  search: CauseSearch;
  findings: Finding[];
  /** Choices that stay in the fit, so that their misfit is not blamed on others, but are never reported. */
  misfits: CauseCandidate[];
}

/**
 * The sizes of all causes at one condition, fitted together. A cell that is a cause loses its random effect here:
 * it had to stand out from the library's spread, but its size is its whole error, which is known far better.
 */
export class ConditionFit implements ConditionSearch {
  readonly name: string;
  readonly dataset: Dataset;
  readonly prediction?: PredictionBasis;
  readonly study: Study;
  readonly search: CauseSearch;
  readonly findings: Finding[];
  readonly misfits: CauseCandidate[];
  /** The columns of `fit` after those of overall speed. */
  readonly terms: CauseCandidate[];
  readonly fit: Gls;
  /** The factor on the fit's covariance. */
  readonly scale: number;
  readonly sizer: Sizer;

  /** `own` are candidates of this condition's search, and `others` were found at other conditions. */
  constructor(found: ConditionSearch, own: CauseCandidate[], others: CauseCandidate[]) {
    const { dataset, study, search, findings, misfits } = found;
    this.dataset = dataset;
    this.prediction = found.prediction;
    this.study = study;
    this.search = search;
    this.findings = findings;
    this.misfits = misfits;
    this.name = conditionName(dataset.condition);
    this.terms = [...own, ...misfits, ...others];
    const brought = columnsOn(others, study);
    const columns = this.terms.map((term) => brought.get(term) ?? term.column);
    const hasCells = this.terms.some(({ id }) => study.random.cells.has(id));
    const covariance = hasCells ? this.covarianceWith(search.noise.extra) : search.selection.fit.covariance;
    this.fit = new Gls(covariance, [...study.problem.fixed, ...columns], search.noise.response);
    this.scale = search.selection.scale;
    this.sizer = new Sizer(this.fit, this.scale);
  }

  /** The fit's covariance with other extra variances of its rows, such as Infinity for rows that are left out. */
  covarianceWith(extra: Float64Array): Covariance {
    const { problem, random } = this.study;
    const variances = variancesAt(problem, this.search.noise.sizes);
    addDense(variances.rows, extra, 1);
    for (const { id } of this.terms) {
      if (random.cells.has(id)) variances.effects[random.cells.get(id)!.column] = NO_VARIANCE;
    }
    return new Covariance(problem.z, variances);
  }

  /** A term's place among the columns of the fit. */
  columnOf(term: CauseCandidate): number {
    return SPEED_COLUMNS + this.terms.indexOf(term);
  }

  /** A region's size is less certain for its place and extent having been fitted too. */
  estimateOf(term: CauseCandidate): Estimate {
    const { fit } = this;
    const k = this.columnOf(term);
    if (!term.tangents || fit.columns[k] !== term.column) return fit.estimate(k);
    const { information } = fit.refit([...fit.columns, ...term.tangents()]).estimate(k);
    return { coefficient: fit.coefficients[k], information };
  }

  /** Absent where these paths do not cross it. */
  sizeOf(term: CauseCandidate): RelativeSize | undefined {
    const estimate = this.estimateOf(term);
    return estimate.information > 0 ? this.sizer.sizeOf(estimate) : undefined;
  }
}
