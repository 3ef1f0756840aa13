import type { Node } from "../../syntax/tree/types.js";
import type { Model } from "../model.js";
import { receiverOf } from "../../syntax/tree/queries.js";
import { sitesOfWords } from "../uses/uses.js";
import { argumentValues, callNamedBy } from "./callers.js";
import { constantText, flagsOf, isReflection } from "./reflection-calls.js";
import { memoize } from "../../base/memoize.js";

/** Code that asks a `Type` for its methods, or for one by name. */
export interface MethodRequest {
  readonly site: Node;
  readonly name: string | undefined;
  readonly isDeclaredOnly: boolean;
  readonly seesPrivate: boolean;
}

const NAMES = ["GetMethod", "GetMethods", "GetDeclaredMethod", "DeclaredMethods"];

export const methodRequests = memoize((model: Model): readonly MethodRequest[] =>
  sitesOfWords(model, NAMES).flatMap((site) => {
    const receiver = receiverOf(site);
    const call = callNamedBy(site);
    if (!receiver || (!call && site.text === "GetMethod") || !isReflection(model, site, receiver)) return [];
    const args = call ? argumentValues(call) : [];
    const name = args[0] && constantText(model, args[0]);
    const { written, mayHave } = flagsOf(model, args);
    const isDeclared = site.text.includes("Declared");
    return {
      site,
      name,
      isDeclaredOnly: isDeclared || written.includes("DeclaredOnly"),
      seesPrivate: isDeclared || mayHave("NonPublic"),
    };
  }),
);
