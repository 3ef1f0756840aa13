import { code, insertAfter, insertBefore, type Code, type Patch, replace } from "../../src/edit/code.js";
import { freeName } from "../../src/edit/generate/names.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { localNamesAround } from "../../src/model/binding/names/locals.js";
import { constructionsOf, supertypesOf, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, risk, type Obstacle } from "../../src/model/obstacle.js";
import {
  isAbstract,
  isSourceType,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
} from "../../src/model/symbols/symbols.js";
import { instanceType, isNamed, symbolOf } from "../../src/model/symbols/types.js";
import { constructorUses, foreignMentions, sitesOfWords, typeUses } from "../../src/model/uses/uses.js";
import {
  contains,
  enclosing,
  nameOf,
  receiverOf,
  simpleNameOf,
  wholeNameOf,
  invocationOf,
} from "../../src/syntax/tree/queries.js";
import { extentOf } from "../../src/syntax/tree/trivia.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Declaration } from "./declarations.js";
import { registrationsIn, type Registration } from "./registrations.js";
import { kinds } from "../../src/syntax/tree/kinds.js";
import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { indentAt } from "../../src/edit/lines.js";

export const REGISTRATION_DIFFERS = refusal(
  "registration-differs",
  "A container fills this constructor, and cannot give the same instance under the interface, to be disposed once.",
  "Register the class under the interface alone, and change its other users with it.",
);

export const UNKNOWN_CONTAINER = risk(
  "unknown-container",
  "A container may fill this constructor, and how it gets the class could not be read.",
  "Register the interface there too, and run again with --unsafe.",
);

const OTHER_CONTAINERS =
  /^(Autofac|Castle\.Windsor|DryIoc|Grace|Lamar|LightInject|Ninject|Prism|Scrutor|SimpleInjector|Splat|StructureMap|Unity|VContainer|Zenject)\b/i;

/** What dependency injection means for a class whose users are to ask for its interface. */
export class Container {
  private readonly all: readonly Registration[];
  private readonly ofClass: readonly Registration[];
  private readonly ofInterface: readonly Registration[];

  constructor(
    private readonly model: Model,
    private readonly type: SourceType,
    private readonly iface: TypeSymbol,
  ) {
    this.all = registrationsIn(model);
    this.ofClass = this.all.filter(({ service }) => symbolOf(service) === type);
    this.ofInterface = this.all.filter(({ service }) => symbolOf(service) === iface);
  }

  /** Whether a container may supply a parameter. Only a class that is made by hand, and named nowhere else, is spared. */
  fills({ kind, member }: Declaration): boolean {
    if (
      kind !== "parameter" ||
      member?.kind !== "constructor" ||
      member.access !== "public" ||
      isAbstract(member.owner)
    )
      return false;
    const { owner } = member;
    if (this.typeMentions(owner).some((site) => this.isOutsideArgument(site))) return true;
    const isFoundByScan = supertypesOf(instanceType(owner)).some((each) => !isOwnOrSystem(symbolOf(each)));
    const hasContainer = this.all.length > 0 || this.otherContainer() !== undefined;
    return hasContainer && (isFoundByScan || constructorUses(this.model, member).certain.length === 0);
  }

  /** What stands in the way of any parameter that a container fills. `changed` are the declarations that take the interface. */
  obstacleTo({ written, member }: Declaration, changed: readonly Declaration[]): Obstacle | undefined {
    const other = this.otherContainer();
    if (other) return obstacle(UNKNOWN_CONTAINER, written, `${other} may fill this constructor.`);
    const [first] = this.ofClass;
    if (!first) return obstacle(UNKNOWN_CONTAINER, written);
    const why =
      member && hasRivals(member)
        ? "The container chooses among this class's constructors."
        : this.whyNot(changed);
    return why === undefined ? undefined : obstacle(REGISTRATION_DIFFERS, written, why);
  }

  /** Registers the interface, unless it is there. */
  patches(changed: readonly Declaration[]): Patch[] {
    if (this.ofInterface.length > 0) return [];
    const sole = this.replaceable(changed);
    const written = sole && simpleNameOf(sole.site).first("type_argument_list")?.namedChildren[0];
    if (sole && written) return [insertBefore(written, code`${this.interfaceCode(sole)}, `)];
    return this.ofClass.flatMap((each) => this.beside(each) ?? []);
  }

  private whyNot(changed: readonly Declaration[]): string | undefined {
    const { type, iface, ofClass, ofInterface } = this;
    const twice = `The container would dispose the ${type.name} twice.`;
    if (ofInterface.length > 0) {
      if (!ofInterface.every((each) => ofClass.every((own) => givesSame(own, each))))
        return `The container gives another instance for ${iface.name} than for ${type.name}.`;
      return this.isDisposable() && ofInterface.some(({ forwardsTo }) => forwardsTo) ? twice : undefined;
    }
    if (this.asksWhetherRegistered())
      return `Code that asks the container for any ${iface.name} would now get one.`;
    if (this.replaceable(changed)) return undefined;
    if (this.isDisposable() && !ofClass.every(isMadeAnew)) return twice;
    const isWritable =
      ofClass.every((each) => this.beside(each) && !each.site.file.generated) && !this.hasOpenRegistration();
    return isWritable
      ? undefined
      : `No registration of ${iface.name} can be put beside that of ${type.name}.`;
  }

  /** The one registration of the class, if nothing will ask the container for the class any more. */
  private replaceable(changed: readonly Declaration[]): Registration | undefined {
    const [sole, ...others] = this.ofClass;
    if (!sole?.implementation || others.length > 0 || sole.site.file.generated) return undefined;
    if (simpleNameOf(sole.site).first("type_argument_list")?.namedChildren.length !== 1) return undefined;
    const mayAsk = (site: Node): boolean =>
      !contains(simpleNameOf(sole.site), site) &&
      !changed.some(({ written }) => contains(written, site)) &&
      ASKING_PLACES.has(holderOf(site)?.kind);
    const isAskedFor =
      this.typeMentions(this.type).some(mayAsk) || foreignMentions(this.model, this.type.name).length > 0;
    return isAskedFor ? undefined : sole;
  }

  /** A second registration, in a statement of its own where the first has one. */
  private beside(registration: Registration): Patch | undefined {
    const { site, call, lifetime, service, implementation } = registration;
    const method = `${nameOf(site).startsWith("Try") ? "Try" : ""}Add${lifetime}`;
    const taken = localNamesAround(site);
    const provider = freeName(taken.has("provider") ? "sp" : "provider", (name) => taken.has(name));
    const iface = this.interfaceCode(registration);
    const added =
      implementation && isMadeAnew(registration)
        ? code`.${method}<${iface}, ${typeCode(implementation)}>()`
        : code`.${method}<${iface}>(${provider} => ${provider}.GetRequiredService<${typeCode(service)}>())`;
    const statement = chainOf(call).parent;
    const services = receiverOf(site);
    const isInBlock = statement?.kind === "expression_statement" && LISTS.has(statement.parent?.kind);
    if (isInBlock && services && isPlainName(services)) {
      const { file, end } = extentOf(statement);
      return replace(
        { file, start: end, end },
        code`\n${services.text}${added};`,
        indentAt(file.text, statement.start),
      );
    }
    return nameOf(site) === `Add${lifetime}` ? insertAfter(call, added) : undefined;
  }

  private interfaceCode({ service }: Registration): Code {
    const [construction] = service.kind === "named" ? constructionsOf(service, this.iface) : [];
    return typeCode(construction ?? instanceType(this.iface));
  }

  /** `typeof(Store<>)` has no factory to stand for it. */
  private hasOpenRegistration(): boolean {
    return this.type.arity > 0 && this.ofClass.some(({ site }) => simpleNameOf(site) === site);
  }

  /** An optional service, a list of services and a longer constructor all depend on what is registered. */
  private asksWhetherRegistered(): boolean {
    return sitesOfWords(this.model, [this.iface.name]).some((site) => {
      const holder = holderOf(site);
      if (holder?.kind === "type_argument_list" && /^GetServices?$/.test(nameOf(holder.parent))) return true;
      const parameter = enclosing(site, "parameter");
      const list = parameter?.parent;
      const constructor = this.model
        .typeAround(site)
        ?.membersNamed(".ctor")
        .find(({ node }) => node === list || node === list?.parent);
      return !!constructor && (holder !== parameter || !!parameter?.first("=") || hasRivals(constructor));
    });
  }

  private isDisposable(): boolean {
    return [this.type, ...subtypesOf(this.model, this.type)]
      .flatMap((each) => supertypesOf(instanceType(each)))
      .some(
        (each) =>
          each.kind !== "named" ||
          isNamed(each, "System.IDisposable") ||
          isNamed(each, "System.IAsyncDisposable"),
      );
  }

  private otherContainer(): string | undefined {
    const { projects } = this.model.workspace;
    return projects.flatMap(({ dependencies }) => dependencies).find((name) => OTHER_CONTAINERS.test(name));
  }

  private typeMentions(type: SourceType): readonly Node[] {
    return typeUses(this.model, type).certain;
  }

  /** `Add<T>()`, `Resolve<T>()` and `typeof(T)` hand a type to code that may make it. */
  private isOutsideArgument(site: Node): boolean {
    const holder = holderOf(site);
    const generic = holder?.kind === "type_argument_list" ? holder.parent?.first("identifier") : undefined;
    if (!generic || !invocationOf(generic)) return holder?.kind === "typeof_expression";
    const callee = candidatesOf(bind(this.model, generic))[0]?.member.owner;
    return !callee || !/^System\.(Linq|Collections)\b/.test(callee.namespace);
  }
}

const ASKING_PLACES = kinds("parameter", "property_declaration", "type_argument_list", "typeof_expression");
const LISTS = kinds("block", "global_statement", "switch_section");

function holderOf(site: Node): Node | undefined {
  const { parent } = wholeNameOf(site);
  return parent?.kind === "nullable_type" ? parent.parent : parent;
}

function isOwnOrSystem(symbol: TypeSymbol | undefined): boolean {
  return !!symbol && (isSourceType(symbol) || /^System\b/.test(symbol.namespace));
}

function hasRivals(constructor: SourceMember): boolean {
  return constructor.owner
    .membersNamed(".ctor")
    .some((each) => each !== constructor && each.access === "public");
}

function isMadeAnew({ lifetime, implementation }: Registration): boolean {
  return lifetime === "Transient" && implementation !== undefined;
}

function givesSame(ofClass: Registration, ofInterface: Registration): boolean {
  if (ofInterface.forwardsTo === symbolOf(ofClass.service))
    return ["Transient", ofClass.lifetime].includes(ofInterface.lifetime);
  return (
    isMadeAnew(ofClass) &&
    isMadeAnew(ofInterface) &&
    symbolOf(ofClass.implementation) === symbolOf(ofInterface.implementation)
  );
}

/** A call with the calls that go on from its result. */
function chainOf(call: Node): Node {
  const { parent } = call;
  return parent?.kind === "member_access_expression" || parent?.kind === "invocation_expression"
    ? chainOf(parent)
    : call;
}

function isPlainName(node: Node): boolean {
  const receiver = node.kind === "member_access_expression" ? node.get("expression") : undefined;
  return receiver ? isPlainName(receiver) : node.kind === "identifier" || node.kind === "this";
}
