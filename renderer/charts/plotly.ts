// Only the traces in use. None of them fetches anything or needs `eval`.
import bar from "plotly.js/lib/bar";
import Plotly from "plotly.js/lib/core";
import heatmap from "plotly.js/lib/heatmap";
import scatter from "plotly.js/lib/scatter";

for (const trace of [bar, heatmap, scatter]) Plotly.register(trace);

export { Plotly };
