import type { View } from "../views.js";
import type { Framework } from "./framework.js";

const DOCS = "https://github.com/dotnet/docs/blob/main/docs";
const ASP_NET = "https://github.com/dotnet/aspnetcore/blob/main/src";
const MVVM = "https://github.com/CommunityToolkit/dotnet/blob/main/src/CommunityToolkit.Mvvm";

function words(text: string): string[] {
  return text.split(/\s+/);
}

const WRITERS = words(`Serialize SerializeAsync SerializeToUtf8Bytes SerializeToNode SerializeToElement
  SerializeToDocument SerializeObject SerializeToString SerializeToFile SerializeToStream FromObject ToJson WriteObject
  PostAsJsonAsync PutAsJsonAsync PatchAsJsonAsync WriteAsJsonAsync`);

const READERS = words(`Deserialize DeserializeAsync DeserializeAsyncEnumerable DeserializeObject
  DeserializeAnonymousType DeserializeFromFile DeserializeFromStream DeserializeFromString PopulateObject Populate
  ToObject FromJson FromJsonOverwrite ReadFromJsonAsync GetFromJsonAsync`);

/** Serializers name their methods alike, and a call belongs to the one that owns it. */
const SERIALIZING = { calls: WRITERS, reads: READERS };

/** Of JavaScript interop and SignalR, which send their arguments as JSON. */
const REMOTE_CALLS = ["InvokeAsync", "InvokeVoidAsync", "SendAsync"];

const DATA: View["kinds"] = ["field", "property"];
const MEMBERS: View["kinds"] = [...DATA, "method", "event", "indexer"];
const CONSTRUCTORS: View = { kinds: ["constructor"] };
const PUBLIC_DATA: View = { kinds: DATA, tells: ["kind", "public-setter", "setter"] };
const STORED_FIELDS: View = {
  kinds: ["field", "hidden field"],
  access: "all",
  ignoredBy: ["NonSerialized"],
  tells: ["declaring-type"],
};
const JSON_PROPERTIES: View = {
  kinds: ["property"],
  ofInterface: "inherited",
  invitedBy: /^JsonInclude$/,
  ignoredBy: ["JsonIgnore"],
  tells: ["public-setter"],
  order: "derived-first",
};
const JSON_NET_MEMBERS: View = {
  kinds: DATA,
  invitedBy: /^(JsonProperty|JsonRequired|DataMember)$/,
  ignoredBy: ["JsonIgnore", "IgnoreDataMember", "NonSerialized"],
  tells: ["public-setter"],
  order: "fields-first",
};
const RESULTS = words(
  "Ok Json Created CreatedAtAction CreatedAtRoute JsonResult ObjectResult OkObjectResult",
);
const UNITY_BASES = words(
  "MonoBehaviour ScriptableObject NetworkBehaviour StateMachineBehaviour Editor EditorWindow",
);
const QUERIES = ["Query", "QueryFirst", "QueryFirstOrDefault", "QuerySingle", "QuerySingleOrDefault"];

/** Every library and generator whose view of a type is known. The last rows stand for all others. */
export const FRAMEWORKS: readonly Framework[] = [
  {
    id: "system-text-json",
    does: "System.Text.Json",
    source: `${DOCS}/standard/serialization/system-text-json/fields.md`,
    kind: "serializer",
    owners:
      /System\.Text\.Json|System\.Net\.Http\.Json|(As|From)JsonAsync|Http(Request|Response)JsonExtensions|JSInterop|SignalR/,
    finds: {
      calls: [...WRITERS, ...REMOTE_CALLS, "JsonSerializable", "Create", "Add"],
      reads: [...READERS, "JsonSerializable", "InvokeAsync"],
      context: {
        of: [...REMOTE_CALLS, "Create", "Add"],
        words: words(
          "JsonContent JsonValue JsonArray IJSRuntime IJSObjectReference JSRuntime Clients HubConnection",
        ),
      },
      marks: words("JsonPropertyName JsonInclude JsonPropertyOrder JsonDerivedType JsonPolymorphic"),
    },
    views: [
      JSON_PROPERTIES,
      { ...JSON_PROPERTIES, kinds: ["field"], marks: /^JsonInclude$/ },
      { ...JSON_PROPERTIES, kinds: DATA, option: "IncludeFields" },
      { ...JSON_PROPERTIES, option: "IgnoreReadOnlyProperties" },
    ],
  },
  {
    id: "newtonsoft",
    does: "Json.NET",
    source:
      "https://github.com/JamesNK/Newtonsoft.Json/blob/master/Src/Newtonsoft.Json/Serialization/DefaultContractResolver.cs",
    kind: "serializer",
    owners: /Newtonsoft|\bJsonConvert\b|\bJ(Object|Token|Array)\b/,
    finds: { ...SERIALIZING, marks: ["JsonProperty", "JsonObject"] },
    views: [
      JSON_NET_MEMBERS,
      { kinds: ["method"], name: /^ShouldSerialize./ },
      { ...JSON_NET_MEMBERS, access: "reflected", tells: ["setter"], option: "DefaultMembersSearchFlags" },
    ],
  },
  {
    id: "xml",
    does: "XmlSerializer",
    source: `${DOCS}/standard/serialization/introducing-xml-serialization.md`,
    kind: "serializer",
    owners: /XmlSerializer/,
    finds: {
      calls: [...WRITERS, "XmlSerializer"],
      reads: [...READERS, "XmlSerializer"],
      marks: words("XmlRoot XmlType XmlElement XmlAttribute XmlArray XmlText XmlInclude"),
    },
    // It skips a get-only property, but throws on one with a private setter.
    views: [
      {
        kinds: DATA,
        ignoredBy: ["XmlIgnore"],
        replacedBy: "System.Xml.Serialization.IXmlSerializable",
        tells: ["public-setter", "setter"],
        order: "base-first",
      },
    ],
  },
  {
    id: "yaml",
    does: "YamlDotNet",
    source: "https://github.com/aaubry/YamlDotNet/blob/master/YamlDotNet/Serialization/SerializerBuilder.cs",
    kind: "serializer",
    owners: /YamlDotNet/,
    finds: { ...SERIALIZING, marks: ["YamlMember", "YamlSerializable"] },
    views: [
      {
        kinds: DATA,
        ofInterface: "inherited",
        ignoredBy: ["YamlIgnore"],
        tells: ["public-setter", "reflected-setter"],
        order: "fields-first",
      },
      { kinds: ["property"], access: "reflected", only: "non-public", option: "IncludeNonPublicProperties" },
    ],
  },
  {
    id: "data-contract",
    does: "DataContractSerializer",
    source: `${DOCS}/framework/wcf/feature-details/data-member-order.md`,
    kind: "serializer",
    owners: /DataContract|XmlObjectSerializer/,
    finds: {
      calls: [...WRITERS, "DataContractSerializer", "DataContractJsonSerializer"],
      reads: [...READERS, "DataContractSerializer", "DataContractJsonSerializer"],
      marks: ["DataContract"],
    },
    views: [
      {
        kinds: DATA,
        access: "all",
        marks: /^DataMember$/,
        tells: ["declaring-type", "overriding", "setter"],
      },
      {
        kinds: DATA,
        ignoredBy: ["IgnoreDataMember"],
        tells: ["declaring-type", "overriding", "public-setter"],
        unless: "DataContract",
      },
    ],
  },
  {
    id: "serializable",
    does: "a [Serializable] format",
    source: `${DOCS}/standard/serialization/basic-serialization.md`,
    kind: "serializer",
    owners: /BinaryFormatter|IFormatter\b/,
    finds: SERIALIZING,
    views: [STORED_FIELDS],
  },
  {
    id: "unity",
    does: "Unity",
    source: "https://docs.unity3d.com/2020.1/Documentation/ScriptReference/SerializeField.html",
    kind: "serializer",
    owners: /JsonUtility|^Unity(Engine|Editor)\b/,
    finds: {
      ...SERIALIZING,
      bases: UNITY_BASES,
      otherBases: true,
    },
    views: [
      {
        kinds: ["field"],
        invitedBy: /^Serialize(Field|Reference)$/,
        ignoredBy: ["NonSerialized"],
        only: "writable",
      },
    ],
  },
  {
    id: "unity-messages",
    does: "Unity calls its event functions by name",
    source: "https://docs.unity3d.com/Manual/event-functions.html",
    kind: "framework",
    owners: /^Unity(Engine|Editor)\b/,
    finds: { bases: UNITY_BASES, otherBases: true },
    views: [
      { kinds: ["method"], access: "all", name: /^(Awake|Start|Reset|(Fixed|Late)?Update|On[A-Z]\w+)$/ },
    ],
  },
  {
    id: "protobuf",
    does: "protobuf-net",
    source: "https://github.com/protobuf-net/protobuf-net/blob/main/README.md",
    kind: "serializer",
    owners: /^ProtoBuf\b/,
    finds: { ...SERIALIZING, marks: ["ProtoContract"] },
    views: [
      {
        kinds: DATA,
        access: "all",
        marks: /^ProtoMember$/,
        tells: ["declaring-type", "overriding", "setter"],
      },
    ],
  },
  {
    id: "serialization-callbacks",
    does: "a serializer calls its marked methods",
    source: `${DOCS}/standard/serialization/version-tolerant-serialization.md`,
    kind: "framework",
    finds: { all: true },
    views: [{ kinds: ["method"], access: "all", marks: /^On(Des|S)erializ(ing|ed)$/ }],
  },
  {
    id: "configuration",
    does: "the configuration binder fills it in",
    source: `${DOCS}/core/extensions/options.md`,
    kind: "binder",
    owners: /^Microsoft\.Extensions\.(Configuration|Options|DependencyInjection)\b/,
    finds: {
      calls: words("Bind Get Configure AddOptions AddOptionsWithValidateOnStart OptionsBuilder"),
      context: {
        of: ["Bind", "Get"],
        words: words(
          "GetSection GetRequiredSection Configuration IConfiguration IConfigurationSection ConfigurationBuilder",
        ),
      },
    },
    views: [
      { kinds: ["property"], tells: ["public-setter"] },
      { kinds: ["property"], access: "all", tells: ["setter"], option: "BindNonPublicProperties" },
    ],
  },
  {
    id: "model-binding",
    does: "ASP.NET binds or serializes it",
    source: `${ASP_NET}/Shared/PropertyHelper/PropertyHelper.cs`,
    kind: "binder",
    owners: /^(Microsoft\.AspNetCore|System\.Web)\b/,
    finds: {
      calls: [...RESULTS, ...words("MapGet MapPost MapPut MapPatch MapDelete MapMethods")],
      context: {
        of: RESULTS,
        words: words(
          "Controller ControllerBase HttpGet HttpPost Results TypedResults IActionResult ActionResult",
        ),
      },
      signaturesOf: words("Controller ControllerBase ApiController PageModel Hub"),
    },
    views: [{ kinds: ["property"], ignoredBy: ["BindNever"], tells: ["public-setter"] }, JSON_PROPERTIES],
  },
  {
    id: "validator",
    does: "Validator checks its properties",
    source:
      "https://github.com/dotnet/runtime/blob/main/src/libraries/System.ComponentModel.Annotations/src/System/ComponentModel/DataAnnotations/ValidationAttributeStore.cs",
    kind: "binder",
    owners: /\bValidator\b/,
    finds: { calls: ["ValidateObject", "TryValidateObject"] },
    views: [{ kinds: ["property"], marks: /./ }],
  },
  {
    id: "ef-core",
    does: "EF Core maps it",
    source: "https://github.com/dotnet/efcore/blob/main/src/Shared/PropertyInfoExtensions.cs",
    kind: "binder",
    owners:
      /^(Microsoft\.EntityFrameworkCore|Microsoft\.AspNetCore\.Identity\.EntityFrameworkCore|System\.Data\.Entity)\b/,
    finds: {
      calls:
        words(`DbSet Set Entity IEntityTypeConfiguration EntityTypeBuilder HasDiscriminator HasValue HasBaseType
        Owned SqlQuery SqlQueryRaw IdentityDbContext`),
      context: {
        of: words("Set Entity HasValue Owned"),
        words: words("EntityFrameworkCore DbContext ModelBuilder"),
      },
      marks: ["Owned", "ComplexType"],
    },
    views: [
      { kinds: ["property"], only: "settable", ignoredBy: ["NotMapped"] },
      { kinds: ["property"], type: /(Collection|List|Set|Enumerable)</, ignoredBy: ["NotMapped"] },
      { kinds: ["property"], tells: ["virtuality"], option: "UseLazyLoadingProxies" },
    ],
  },
  {
    id: "dapper",
    does: "Dapper fills it in",
    source: "https://github.com/DapperLib/Dapper/blob/main/Dapper/DefaultTypeMap.cs",
    kind: "binder",
    owners: /^Dapper\b/,
    finds: { calls: QUERIES.flatMap((name) => [name, `${name}Async`]) },
    views: [{ kinds: DATA, access: "reflected", only: "settable" }],
  },
  {
    id: "automapper",
    does: "AutoMapper maps it",
    source: "https://github.com/AutoMapper/AutoMapper/blob/master/docs/Flattening.md",
    kind: "binder",
    owners: /^AutoMapper\b/,
    finds: { calls: ["CreateMap", "CreateProjection"] },
    views: [
      { kinds: DATA, ofInterface: "inherited", tells: ["reflected-setter"] },
      { kinds: ["method"], name: /^Get./, only: "introduced" },
    ],
  },
  {
    id: "mvc-actions",
    does: "ASP.NET MVC serves its public methods as actions",
    source: "https://github.com/dotnet/AspNetCore.Docs/blob/main/aspnetcore/mvc/controllers/actions.md",
    kind: "framework",
    owners: /^(Microsoft\.AspNetCore|System\.Web)\b/,
    finds: {
      bases: ["Controller", "ControllerBase", "ApiController"],
      suffix: "Controller",
      marks: words("Controller ApiController Route HttpGet HttpPost HttpPut HttpPatch HttpDelete"),
    },
    views: [{ kinds: ["method"], only: "introduced", ignoredBy: ["NonAction"] }, CONSTRUCTORS],
  },
  {
    id: "page-handlers",
    does: "Razor Pages finds its handlers and bound properties by name",
    source: `${ASP_NET}/Mvc/Mvc.RazorPages/src/ApplicationModels/DefaultPageApplicationModelPartsProvider.cs`,
    kind: "framework",
    owners: /^Microsoft\.AspNetCore\b/,
    finds: { bases: ["PageModel"] },
    views: [
      { kinds: ["method"], name: /^On./, only: "introduced", ignoredBy: ["NonHandler"] },
      // [BindProperties] counts only on the class that declares the property.
      { kinds: ["property"], tells: ["public-setter", "declaring-type"], option: "BindProperties" },
    ],
  },
  {
    id: "bound-properties",
    does: "ASP.NET sets its marked properties",
    source: `${ASP_NET}/Mvc/Mvc.RazorPages/src/ApplicationModels/DefaultPageApplicationModelPartsProvider.cs`,
    kind: "framework",
    finds: { all: true },
    views: [
      {
        kinds: ["property"],
        marks:
          /^(BindProperty|TempData|ViewData|HtmlAttributeName|ViewContext|From(Query|Route|Form|Header|Body|Services))$/,
        tells: ["public-setter"],
      },
    ],
  },
  {
    id: "view-components",
    does: "ASP.NET MVC looks for its Invoke method",
    source: `${ASP_NET}/Mvc/Mvc.ViewFeatures/src/ViewComponents/ViewComponentConventions.cs`,
    kind: "framework",
    owners: /^Microsoft\.AspNetCore\b/,
    finds: { bases: ["ViewComponent"], suffix: "ViewComponent", marks: ["ViewComponent"] },
    views: [{ kinds: ["method"], name: /^Invoke(Async)?$/ }],
  },
  {
    id: "tag-helpers",
    does: "Razor sets its properties from the attributes of an element",
    source: `${ASP_NET}/Razor/Razor/src/TagHelpers/HtmlAttributeNameAttribute.cs`,
    kind: "framework",
    owners: /^Microsoft\.AspNetCore\b/,
    finds: { bases: ["TagHelper"], marks: ["HtmlTargetElement"] },
    views: [{ kinds: ["property"], ignoredBy: ["HtmlAttributeNotBound"], tells: ["public-setter"] }],
  },
  {
    id: "hubs",
    does: "SignalR lets clients call its public methods",
    source: `${ASP_NET}/SignalR/server/Core/src/Internal/HubReflectionHelper.cs`,
    kind: "framework",
    owners: /^Microsoft\.AspNet(Core)?\.SignalR\b/,
    finds: { bases: ["Hub"] },
    views: [{ kinds: ["method"], only: "introduced" }],
  },
  {
    id: "middleware",
    does: "UseMiddleware looks for its Invoke method",
    source: `${ASP_NET}/Http/Http.Abstractions/src/Extensions/UseMiddlewareExtensions.cs`,
    kind: "framework",
    owners: /^Microsoft\.AspNetCore\b/,
    finds: { calls: ["UseMiddleware"] },
    views: [{ kinds: ["method"], name: /^Invoke(Async)?$/ }, CONSTRUCTORS],
  },
  {
    id: "startup",
    does: "UseStartup looks for its Configure methods",
    source: `${ASP_NET}/Hosting/Hosting/src/Internal/StartupLoader.cs`,
    kind: "framework",
    owners: /^Microsoft\.AspNetCore\b/,
    finds: { calls: ["UseStartup"] },
    views: [{ kinds: ["method"], name: /^Configure/, statics: true }],
  },
  {
    id: "blazor",
    does: "Blazor sets or calls its marked members",
    source: `${ASP_NET}/Components/Components/src/Reflection/ComponentProperties.cs`,
    kind: "framework",
    finds: { all: true },
    views: [
      { kinds: ["property"], marks: /^(Parameter|PersistentState)$/, tells: ["public-setter"] },
      {
        kinds: ["property"],
        access: "all",
        marks: /^(CascadingParameter|Inject|SupplyParameterFrom\w+)$/,
        tells: ["setter"],
      },
      { kinds: ["method"], marks: /^JSInvokable$/ },
    ],
  },
  {
    id: "test-runners",
    does: "a test runner finds its methods by their attributes",
    source:
      "https://github.com/xunit/xunit/blob/v2/src/xunit.execution/Sdk/Frameworks/XunitTestFrameworkDiscoverer.cs",
    kind: "framework",
    finds: { all: true },
    views: [
      {
        kinds: ["method"],
        access: "reflected",
        marks: /^(\w*(Fact|Theory)|(Data)?Test\w*|(OneTime)?(SetUp|TearDown)|Benchmark)$/,
      },
    ],
  },
  {
    id: "class-mocks",
    does: "a mock or proxy of it replaces every member that can be overridden",
    source: "https://github.com/castleproject/Core/blob/master/docs/dynamicproxy-kinds-of-proxy-objects.md",
    kind: "framework",
    owners: /^(Moq|NSubstitute|FakeItEasy|Castle)\b/,
    takesAbstract: true,
    finds: { proxies: true },
    views: [
      { kinds: MEMBERS, access: "non-private", only: "overridable", tells: ["public-setter"] },
      { kinds: ["constructor"], access: "non-private" },
    ],
  },
  {
    id: "entry-point",
    does: "the project's StartupObject may name it",
    source: `${DOCS}/csharp/misc/cs1558.md`,
    kind: "framework",
    finds: { all: true },
    views: [{ kinds: ["method"], name: "Main", access: "all", statics: true, isDeclaredOnly: true }],
  },
  {
    id: "logger-message",
    does: "the [LoggerMessage] generator needs its one ILogger field",
    source: `${DOCS}/fundamentals/syslib-diagnostics/syslib1019.md`,
    kind: "framework",
    takesAbstract: true,
    finds: { marks: ["LoggerMessage"] },
    views: [
      { kinds: ["field"], access: "reflected", statics: true, type: /^ILogger\b/ },
      { kinds: ["method"], access: "all", isDeclaredOnly: true, marks: /^LoggerMessage$/ },
    ],
  },
  {
    id: "mvvm-properties",
    does: "the MVVM Toolkit writes properties for its marked members",
    source: `${MVVM}/ComponentModel/Attributes/ObservablePropertyAttribute.cs`,
    kind: "framework",
    finds: { all: true },
    views: [{ kinds: DATA, access: "all", marks: /^ObservableProperty$/, tells: ["kind", "public-setter"] }],
    needs: { partial: true, bases: ["ObservableObject", "ObservableRecipient", "ObservableValidator"] },
  },
  {
    id: "mvvm-hooks",
    does: "the MVVM Toolkit applies its hooks and attributes only to members that it declares itself",
    source: `${MVVM}/ComponentModel/Attributes/ObservablePropertyAttribute.cs`,
    kind: "framework",
    takesAbstract: true,
    finds: {
      hooks: /^On.+Chang(ed|ing)$/,
      ownMarks: ["NotifyPropertyChangedRecipients", "NotifyDataErrorInfo"],
    },
    views: [
      { kinds: DATA, access: "all", isDeclaredOnly: true, marks: /^ObservableProperty$/ },
      { kinds: ["method"], access: "all", isDeclaredOnly: true, name: /^On.+Chang(ed|ing)$/ },
    ],
  },
  {
    id: "mvvm-commands",
    does: "the MVVM Toolkit writes commands for its marked methods",
    source: `${MVVM}/Input/Attributes/RelayCommandAttribute.cs`,
    kind: "framework",
    finds: { all: true },
    views: [{ kinds: ["method"], access: "all", marks: /^RelayCommand$/ }],
    needs: { partial: true },
  },
  {
    id: "godot",
    does: "Godot finds its members by name",
    source:
      "https://github.com/godotengine/godot-docs/blob/master/tutorials/scripting/c_sharp/diagnostics/GD0001.rst",
    kind: "framework",
    owners: /^Godot\b/,
    finds: { otherBases: true },
    views: [
      { kinds: ["method"], access: "all", only: "introduced" },
      { kinds: DATA, access: "all", marks: /^Export/, tells: ["setter"] },
    ],
    needs: { partial: true },
  },
  {
    id: "other-serializers",
    does: "a serializer",
    source: `${DOCS}/standard/attributes/index.md`,
    kind: "serializer",
    finds: { ...SERIALIZING, marks: words("MessagePackObject MemoryPackable BsonId BsonElement") },
    views: [{ ...PUBLIC_DATA, ofInterface: "inherited", invitedBy: /./, order: "derived-first" }],
  },
  {
    id: "other-attributes",
    does: "a package may look for the attributes of its members",
    source: `${DOCS}/standard/attributes/index.md`,
    kind: "framework",
    finds: { all: true },
    views: [
      {
        kinds: MEMBERS,
        access: "reflected",
        marks: "package",
        tells: ["kind", "access", "public-setter", "setter"],
      },
    ],
  },
  {
    id: "other-attribute-strings",
    does: "an attribute in it may look up the member that its string names",
    source: `${DOCS}/standard/attributes/index.md`,
    kind: "framework",
    takesAbstract: true,
    finds: { all: true },
    views: [
      { kinds: MEMBERS, access: "reflected", statics: true, only: "named-in-attribute", tells: ["kind"] },
    ],
  },
  {
    id: "other-frameworks",
    does: "the package of its base class or attribute may look at its public members",
    source: `${DOCS}/standard/attributes/index.md`,
    kind: "framework",
    finds: { package: "base-or-attribute" },
    views: [PUBLIC_DATA, { kinds: ["method", "event"], only: "introduced" }, CONSTRUCTORS],
  },
  {
    id: "other-mappers",
    does: "a package that is given it as a type argument may look at its fields and properties",
    source: `${DOCS}/standard/attributes/index.md`,
    kind: "framework",
    finds: { package: "type-argument" },
    views: [PUBLIC_DATA],
  },
  {
    id: "other-member-generators",
    does: "a source generator may write code in it for its marked members",
    source: `${DOCS}/csharp/language-reference/keywords/partial-member.md`,
    kind: "framework",
    takesAbstract: true,
    finds: { package: "partial" },
    views: [{ kinds: MEMBERS, access: "all", statics: true, isDeclaredOnly: true, marks: "package" }],
  },
  {
    id: "other-type-generators",
    does: "a source generator may write code for its attribute, from the members that it declares",
    source: `${DOCS}/csharp/language-reference/keywords/partial-member.md`,
    kind: "framework",
    takesAbstract: true,
    finds: { package: "partial-attribute" },
    views: [
      {
        kinds: [...MEMBERS, "constructor"],
        access: "all",
        isDeclaredOnly: true,
        tells: ["kind", "access", "setter"],
      },
    ],
  },
  {
    id: "other-mapping-generators",
    does: "a source generator may write code that uses its fields and properties",
    source: `${DOCS}/csharp/language-reference/keywords/partial-member.md`,
    kind: "binder",
    finds: { package: "generated-from" },
    views: [PUBLIC_DATA],
  },
];
