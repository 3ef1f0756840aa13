import type { Patch } from "../edit/code.js";
import type { Draft } from "../edit/draft.js";
import { analyzerFindings } from "./compare/analyzers.js";
import { bindingFaults } from "./compare/bindings/bindings.js";
import { castInTreeFindings } from "./compare/bindings/expression-trees.js";
import { declarationFaults } from "./compare/declarations.js";
import { foreignClassFindings, resourceFindings } from "./compare/foreign-classes.js";
import { hierarchyFindings } from "./compare/hierarchies.js";
import { moduleInitializerFindings } from "./compare/module-initializers.js";
import { comInterfaceFindings } from "./compare/observers/com-interfaces.js";
import { shapeFindings } from "./compare/observers/shapes.js";
import { operationFaults } from "./compare/operations/operations.js";
import { recordFindings } from "./compare/operations/records.js";
import { outOfSightFindings } from "./compare/out-of-sight.js";
import { projectBuildFindings } from "./compare/project-builds.js";
import { lostFallbackFindings, unevenBranchFindings } from "./compare/uneven-branches.js";
import type { CheckOptions, Fault, Objection } from "./faults.js";
import { unreadTypeFindings } from "./compare/unread-types.js";
import { clsFaults } from "./repair/cls-compliance.js";
import { droppedCodeFaults } from "./repair/dropped-code.js";
import { generatedPartFaults } from "./repair/generated-parts.js";
import { surroundingFaults } from "./repair/surroundings.js";
import { vanishedNamespaceFaults } from "./repair/vanished-namespaces.js";
import { keptComments } from "./tidy/comments/comments.js";
import { crefPatches } from "./tidy/crefs.js";
import { missingDocComments } from "./tidy/doc-comments.js";
import { parameterReferences, strandedInheritdocs, typeParameterReferences } from "./tidy/doc-references.js";
import { emptiedDirectives } from "./tidy/emptied-directives.js";
import { removeIdleUsings, unsureUsingFindings } from "./tidy/idle-usings.js";
import { propertyVerbs } from "./tidy/property-verbs.js";
import { requiredAccess } from "./tidy/required-access.js";
import { nullFlowFaults } from "./compare/null-flow.js";
import { lineNumberFindings } from "./compare/line-numbers.js";
import { synchronizedFindings } from "./compare/synchronized.js";
import { delegateFindings } from "./compare/observers/delegates.js";
import { halfReadSignatureFindings } from "./compare/half-read-signatures.js";

type Pass<Found> = (draft: Draft, options: CheckOptions) => readonly Found[];

/** The passes of one stage see the same draft. A later stage sees what the earlier ones have mended. */
type Stages<Found> = readonly (readonly Pass<Found>[])[];

interface Passes {
  /** These run again after each round of repairs. A stage waits until those before it have no repair to make. */
  readonly repair: Stages<Fault>;
  /** These run once, on the repaired draft. */
  readonly compare: readonly Pass<Objection>[];
  /** These run on a draft that nothing refuses. */
  readonly tidy: Stages<Patch>;
}

/** Every pass of the check, in the order in which they run. */
export const PASSES: Passes = {
  repair: [
    [bindingFaults],
    [operationFaults],
    [
      declarationFaults,
      surroundingFaults,
      clsFaults,
      droppedCodeFaults,
      vanishedNamespaceFaults,
      generatedPartFaults,
    ],
    [nullFlowFaults],
  ],
  compare: [
    hierarchyFindings,
    unreadTypeFindings,
    halfReadSignatureFindings,
    outOfSightFindings,
    recordFindings,
    foreignClassFindings,
    resourceFindings,
    shapeFindings,
    moduleInitializerFindings,
    synchronizedFindings,
    delegateFindings,
    comInterfaceFindings,
    unevenBranchFindings,
    projectBuildFindings,
    lostFallbackFindings,
    castInTreeFindings,
    lineNumberFindings,
    analyzerFindings,
    unsureUsingFindings,
  ],
  tidy: [
    [strandedInheritdocs],
    [keptComments],
    [crefPatches, typeParameterReferences, parameterReferences, missingDocComments, propertyVerbs],
    [requiredAccess],
    [emptiedDirectives],
    [removeIdleUsings],
  ],
};
