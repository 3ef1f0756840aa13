/** A string, a comment, or a comma that nothing follows. */
const STRING_OR_EXTRA = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\/|,(?=\s*[\]}])/g;

/** JSON as the .NET tools take it, with comments and trailing commas. Nothing when it is not valid. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(STRING_OR_EXTRA, "$1"));
  } catch {
    return undefined;
  }
}

export function fieldOf(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}
