// Words that several families share.

export const UNTIL_THEN_DERATE = "Until then, time the design with the exported derates.";

export const CHECK_EXTRACTION =
  "Compare the extraction's resistance and capacitance with this lot's test structures";

export const NO_DERATE_BY_ROUTING = { whyNot: "A derate cannot depend on routing. Correct the extraction." };

export const NO_DERATE_BY_VALUE = { whyNot: "A timing tool knows nothing of this value." };
