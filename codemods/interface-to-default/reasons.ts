import { refusal } from "../../src/model/obstacle.js";

export const NEEDS_MORE_THAN_INTERFACE = refusal(
  "needs-more-than-interface",
  "A default member can use only what its interface declares, and this code uses more of its class.",
  "Declare that member in the interface too, then run again.",
);

export const NEEDED_IN_CLASS = refusal(
  "needed-in-class",
  "The class's member does more than implement the interface's, so a default cannot take its place.",
  "Leave it in the class, or give the rest of its job to another member and run again.",
);
