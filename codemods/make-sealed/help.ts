/** What `explain` and the reference page say beyond the summary. */
export const makeSealedHelp = {
  description:
    "Adds sealed to each class that has no derived class and that other assemblies cannot see. A public class is " +
    "sealed only when --type names it. A class stays open if a cast, a constraint or a mock needs that.",
  finds: "a class that nothing derives from, and that other assemblies cannot see",
  appliesTo: (_: unknown, { kind }: { readonly kind: string }): boolean => kind === "class",
  example: {
    args: [],
    before: "internal class Reader\n{\n}\n\ninternal class CsvReader : Reader\n{\n}\n",
    after: "internal class Reader\n{\n}\n\ninternal sealed class CsvReader : Reader\n{\n}\n",
  },
};
