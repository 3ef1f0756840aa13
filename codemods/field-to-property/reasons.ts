import { refusal } from "../../src/model/obstacle.js";

export const STARTS_TO_IMPLEMENT = refusal(
  "starts-to-implement",
  "As a public property it would implement an interface member, and take over from the code that does so now.",
  "Rename the field, or implement that member explicitly, then run again.",
);

export const NAME_IS_PRINTED = refusal(
  "name-is-printed",
  "A record prints the names of its public members, so a new name changes its text.",
  "Run without --pascal-case.",
);
