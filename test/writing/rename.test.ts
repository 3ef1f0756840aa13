import { renameSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { renamePatiently } from "../../src/engine/writing/file-state.js";

vi.mock("node:fs", async (original) => ({ ...(await original<object>()), renameSync: vi.fn() }));
afterEach(() => void vi.restoreAllMocks());

test.each([
  ["win32", "EPERM", true],
  ["win32", "ENOENT", false],
  ["linux", "EPERM", false],
])("on %s, a rename that meets %s is tried again: %s", (platform, code, isRetried) => {
  vi.spyOn(process, "platform", "get").mockReturnValue(platform as NodeJS.Platform);
  vi.mocked(renameSync)
    .mockReset()
    .mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
  if (isRetried) renamePatiently("a", "b");
  else expect(() => renamePatiently("a", "b")).toThrow(code);
  expect(renameSync).toHaveBeenCalledTimes(isRetried ? 2 : 1);
});
