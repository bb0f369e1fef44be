// jStat ships no types. These are the parts in use.
declare module "jstat" {
  const jStat: {
    erfc(x: number): number;
    normal: { inv(share: number, mean: number, deviation: number): number };
    studentt: { inv(share: number, freedom: number): number };
    chisquare: { cdf(x: number, freedom: number): number };
    centralF: { cdf(x: number, numeratorFreedom: number, denominatorFreedom: number): number };
  };
  export default jStat;
}
