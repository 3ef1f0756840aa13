import { codeHolder } from "../../../model/binding/names/locals.js";
import { uniqueBy } from "../../../base/collections.js";
import { supertypesOf, classChain } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { receiverOf } from "../../../syntax/tree/queries.js";
import { originsOf } from "../../../model/observers/origins.js";
import { obstacle } from "../../../model/obstacle.js";
import {
  isAbstract,
  isSourceType,
  isStatic,
  type Member,
  type SourceType,
} from "../../../model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../../model/symbols/types.js";
import { sitesOfWords } from "../../../model/uses/uses.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Draft } from "../../../edit/draft.js";
import { memberBefore } from "../../scope/counterparts.js";
import { disturbanceOf } from "../../scope/disturbance.js";
import { blaming, type Objection } from "../../faults.js";
import { SEEN_BY_REFLECTION } from "../../reasons.js";
import { cached, memoize } from "../../../base/memoize.js";
import { methodRequests, type MethodRequest } from "../../../model/observers/reflection-calls.js";

/** Would reflection that asks a class for its base, or for its methods, get another answer? */
export function classInquiryFindings(draft: Draft): Objection[] {
  return disturbanceOf(draft).affected.flatMap(({ old, now }) =>
    old?.kind === "class" && now?.kind === "class"
      ? [
          ...baseFindings(draft.before, old, now),
          ...methodFindings(draft.before, old, now),
          ...discoveryFindings(draft, old, now),
        ]
      : [],
  );
}

/** Code that looks at the direct base itself. A walk up the chain passes over one more class. */
const READS_BASE =
  /\bBaseType[!?]?\s*(?:\.\s*(?:(?:Full)?Name|ToString|Get\w*Generic\w+|GenericTypeArguments)\b|[=!]=\s*typeof\((?!object\)))/;

const baseInquiries = memoize((model: Model): readonly Node[] =>
  sitesOfWords(model, ["BaseType"], READS_BASE).filter(
    ({ file, start }) => READS_BASE.exec(file.text.slice(start, start + 80))?.index === 0,
  ),
);

function baseFindings(model: Model, old: SourceType, now: SourceType): Objection[] {
  if (symbolOf(old.base)?.key === symbolOf(now.base)?.key) return [];
  return baseInquiries(model)
    .filter((site) => isAbout(model, site, old))
    .map((site) =>
      blaming(obstacle(SEEN_BY_REFLECTION, site, `${old.name} would have another BaseType.`), [], [old]),
    );
}

function methodFindings(model: Model, old: SourceType, now: SourceType): Objection[] {
  return methodRequests(model).flatMap((request) => {
    const readsOwner = readsDeclaringType(request.site);
    const answers = (type: SourceType): Member[] => uniqueBy(methodsFound(request, type), ({ name }) => name);
    const keyOf = ({ name, owner }: Member): string => (readsOwner ? `${owner.key} ${name}` : name);
    const kept = new Set(answers(now).map(keyOf));
    const lost = answers(old).filter((member) => !kept.has(keyOf(member)));
    const [first] = lost;
    if (!first || !isAbout(model, request.site, old)) return [];
    const message = `${request.site.text} would no longer find ${first.name} on ${old.name}.`;
    return blaming(obstacle(SEEN_BY_REFLECTION, request.site, message), lost, [old]);
  });
}

/** Test runners, routers and serializers call each method of a class that has one of these, inherited or not. */
const DISCOVERED =
  /^(\w*(Fact|Theory)|(Data)?Test\w*|(OneTime)?(SetUp|TearDown)|Benchmark|Http[A-Z]\w+|Route|On(Des|S)erializ(ing|ed))\b/;

function discoveryFindings(draft: Draft, old: SourceType, now: SourceType): Objection[] {
  if (isAbstract(old) || isAbstract(now)) return [];
  const discovered = (type: SourceType, name: string): Member[] =>
    classChain(type)
      .flatMap((base) => base.membersNamed(name))
      .filter(
        ({ kind, attributes }) => kind === "method" && attributes.some((text) => DISCOVERED.test(text)),
      );
  return [...disturbanceOf(draft).names].flatMap((name) => {
    const [[was], [is]] = [discovered(old, name), discovered(now, name)];
    if (!was === !is) return [];
    const message = `${old.name} would ${was ? "lose" : "gain"} ${name}, which a framework finds by its attribute.`;
    return blaming(
      obstacle(SEEN_BY_REFLECTION, old.nameNode, message),
      [was ?? memberBefore(draft, is)],
      [old],
    );
  });
}

const readsDeclaringType = memoize((site: Node): boolean => /\bDeclaringType\b/.test(codeHolder(site).text));

/** A class inherits, for reflection, the instance methods that are not private. */
function methodsFound({ name, isDeclaredOnly, seesPrivate }: MethodRequest, type: SourceType): Member[] {
  const owners = isDeclaredOnly ? [type] : classChain(type);
  return owners
    .flatMap((owner): readonly Member[] => (name === undefined ? owner.members : owner.membersNamed(name)))
    .filter(
      (member) =>
        member.kind === "method" &&
        !member.explicitInterface &&
        (member.access === "public" || seesPrivate) &&
        (member.owner === type || (member.access !== "private" && !isStatic(member))),
    );
}

const tracedTypes = new WeakMap<Node, readonly { key: string; below: boolean }[]>();

/** Whether the `Type` that a site is called on may be a class's. A site is traced once for all versions. */
function isAbout(model: Model, site: Node, type: SourceType): boolean {
  const origins = cached(tracedTypes, site, () =>
    originsOf(model, [receiverOf(site) ?? site]).types.flatMap(({ type: { symbol }, below }) =>
      isSourceType(symbol) ? { key: symbol.key, below } : [],
    ),
  );
  const supertypes = supertypesOf(instanceType(type)).map((each) => symbolOf(each)?.key);
  return origins.some(({ key, below }) => key === type.key || (below && supertypes.includes(key)));
}
