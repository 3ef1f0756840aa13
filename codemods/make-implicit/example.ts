import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Door"],
  before: `public interface ILockable
{
    bool Lock(int code = 0);
}

public class Door : ILockable
{
    bool ILockable.Lock(int code) => code > 0;

    public bool Shut() => ((ILockable)this).Lock();
}
`,
  after: `public interface ILockable
{
    bool Lock(int code = 0);
}

public class Door : ILockable
{
    public bool Lock(int code = 0) => code > 0;

    public bool Shut() => Lock();
}
`,
};
