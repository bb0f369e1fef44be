// plotly.js types only its full bundle.
declare module "plotly.js/lib/core" {
  export { default } from "plotly.js";
}
declare module "plotly.js/lib/*" {
  const trace: Parameters<typeof import("plotly.js").register>[0];
  export default trace;
}
