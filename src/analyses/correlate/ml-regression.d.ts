// The package ships no types.
declare module "ml-regression" {
  export class SimpleLinearRegression {
    constructor(x: number[], y: number[]);
    slope: number;
    intercept: number;
  }
  export class MultivariateLinearRegression {
    constructor(x: number[][], y: number[][], options?: { statistics?: boolean });
    predict(x: number[]): number[];
  }
}
