import type { Example } from "../../src/kit/codemod.js";

const TYPES = `public interface IClock
{
    int Hour { get; }
}

public class WallClock : IClock
{
    public int Hour { get; set; }
}
`;

export const example: Example = {
  args: ["--type", "WallClock", "--interface", "IClock"],
  before: `${TYPES}
internal class Shift(WallClock clock)
{
    public bool HasBegun => clock.Hour >= 8;

    public static void Rewind(WallClock clock) => clock.Hour = 0;
}
`,
  after: `${TYPES}
internal class Shift(IClock clock)
{
    public bool HasBegun => clock.Hour >= 8;

    public static void Rewind(WallClock clock) => clock.Hour = 0;
}
`,
};
