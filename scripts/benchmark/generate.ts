import { withProject } from "../../test/harness/project-file.js";
import { treeOf, type Tree } from "../../test/harness/tree.js";

/** What the size counts. */
export const SHAPES = {
  files: solution,
  implementers: wideInterface,
  fields: wideClass,
  "hierarchies in one file": crowdedFile,
  "hierarchies that one factory names": factory,
  "methods of two subclasses": templates,
  "levels of a hierarchy": deepHierarchy,
};

export type Shape = keyof typeof SHAPES;

const FILES_IN_PROJECT = 200;
const LIBRARY = { OutputType: "Library", ImplicitUsings: "enable", Nullable: "enable" };

/** In every four files: an interface, two implementers that share a method, a caller, and three wrapped fields. */
function solution(size: number): Tree {
  const tree = new Map<string, Buffer>();
  const projects = range(Math.ceil(size / FILES_IN_PROJECT)).map((index) => `Part${index}`);
  const [projectFile = Buffer.alloc(0)] = withProject(new Map(), LIBRARY).values();
  for (const project of projects) tree.set(`${project}/${project}.csproj`, projectFile);
  for (const index of range(Math.ceil(size / 4))) {
    const project = `Part${Math.floor((index * 4) / FILES_IN_PROJECT)}`;
    const iface = `IMeter${index}`;
    const types = {
      [iface]: meterInterface(iface),
      [`GasMeter${index}`]: meter(`GasMeter${index}`, iface, 2),
      [`HeatMeter${index}`]: meter(`HeatMeter${index}`, iface, 3),
      [`Bill${index}`]: bill(`Bill${index}`, iface),
    };
    for (const [name, text] of Object.entries(types)) {
      tree.set(`${project}/${name}.cs`, Buffer.from(`namespace ${project};\n\n${text}`));
    }
  }
  const entries = projects.map((project) => `  <Project Path="${project}/${project}.csproj" />\n`);
  return tree.set("All.slnx", Buffer.from(`<Solution>\n${entries.join("")}</Solution>\n`));
}

function wideInterface(size: number): Tree {
  const implementers = range(size).map((index) => [
    `Meter${index}.cs`,
    meter(`Meter${index}`, "IMeter", index + 2),
  ]);
  return withProject(
    treeOf({ "IMeter.cs": meterInterface("IMeter"), ...Object.fromEntries(implementers) }),
    LIBRARY,
  );
}

function wideClass(size: number): Tree {
  const fields = range(size).map((index) => `    public int Value${index};\n`);
  const uses = range(size).map((index) => `        Value${index} = ${index};\n`);
  const text = `public class Settings\n{\n${fields.join("")}\n    public void Reset()\n    {\n${uses.join("")}    }\n}\n`;
  return withProject(treeOf({ "Settings.cs": text }), LIBRARY);
}

function crowdedFile(size: number): Tree {
  const types = range(size).flatMap((index) => [
    meterInterface(`IMeter${index}`),
    meter(`GasMeter${index}`, `IMeter${index}`, 2),
    meter(`HeatMeter${index}`, `IMeter${index}`, 3),
  ]);
  return withProject(treeOf({ "Meters.cs": types.join("\n") }), LIBRARY);
}

function factory(size: number): Tree {
  const hierarchies = range(size).map((index) => [
    `Tariff${index}.cs`,
    classText(`abstract class Tariff${index}`, ["public abstract int Rate();"]) +
      classText(`class Flat${index} : Tariff${index}`, [`public override int Rate() => ${index};`]),
  ]);
  const methods = range(size).map((index) => `public Tariff${index} Make${index}() => new Flat${index}();`);
  const files = { ...Object.fromEntries(hierarchies), "Factory.cs": classText("class Factory", methods) };
  return withProject(treeOf(files), LIBRARY);
}

/** Each method differs between the two in one statement. */
function templates(size: number): Tree {
  const report = (name: string, statement: string): string =>
    classText(
      `class ${name} : Report`,
      range(size).map(
        (index) => `public void Print${index}(List<string> lines)
    {
        Console.WriteLine("part ${index}");
        lines.Sort();
        lines.Reverse();
        ${statement}
        Console.WriteLine(lines.Count);
        Console.WriteLine(string.Join(",", lines));
        lines.Clear();
    }`,
      ),
    );
  const files = {
    "Report.cs": classText("abstract class Report", []),
    "Brief.cs": report("Brief", "lines.RemoveAt(0);"),
    "Full.cs": report("Full", "Console.Beep();"),
  };
  return withProject(treeOf(files), LIBRARY);
}

function deepHierarchy(size: number): Tree {
  const levels = range(size).map((index) => [
    `Level${index}.cs`,
    index === 0
      ? classText("class Level0", ["public int Count;", "public virtual int Depth() => Count;"])
      : classText(`class Level${index} : Level${index - 1}`, [
          `public override int Depth() => Count + ${index};`,
        ]),
  ]);
  return withProject(treeOf(Object.fromEntries(levels)), LIBRARY);
}

function classText(header: string, members: readonly string[]): string {
  return `public ${header}\n{\n${members.map((member) => `    ${member}\n`).join("\n")}}\n`;
}

export function loneFile(): Tree {
  const types = [meterInterface("IMeter"), meter("GasMeter", "IMeter", 2), meter("HeatMeter", "IMeter", 3)];
  return treeOf({ "File.cs": types.join("\n") });
}

function meterInterface(name: string): string {
  return `public interface ${name}
{
    int Price(int units);

    string Describe(int units);
}
`;
}

function meter(name: string, iface: string, rate: number): string {
  return `public class ${name} : ${iface}
{
${wrappedField(`Offset${rate}`)}
    public int Price(int units) => (units + Offset${rate}) * ${rate};

    public string Describe(int units)
    {
        var price = Price(units);
        return price > 100 ? $"{units} units, {price} in all" : "a small amount";
    }
}
`;
}

function bill(name: string, iface: string): string {
  return `public class ${name}
{
    public int Discount;
${wrappedField("Total")}
    public void Add(${iface} meter, int[] readings)
    {
        foreach (var units in readings)
        {
            Total += meter.Price(units) - Discount;
        }
    }
}
`;
}

function wrappedField(property: string): string {
  const field = `_${property.toLowerCase()}`;
  return `    private int ${field};

    public int ${property}
    {
        get { return ${field}; }
        set { ${field} = value; }
    }
`;
}

function range(size: number): number[] {
  return Array.from({ length: size }, (_, index) => index);
}
