import { attributesOf, nameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";

const MARKS_A_TEST = /^(\w*(Fact|Theory)|Test|TestCase(Source)?|(Data)?TestMethod)(Attribute)?$/;

/** Whether a declaration looks like a test of xUnit, NUnit or MSTest. It binds nothing, so it serves advice and no verdict. */
export function looksLikeTest(declaration: Node): boolean {
  return (
    declaration.kind === "method_declaration" &&
    attributesOf(declaration).some((each) => MARKS_A_TEST.test(nameOf(each.get("name"))))
  );
}
