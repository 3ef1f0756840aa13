import { findSdk, NO_SDK } from "./dotnet.js";

/** Says after the results, where it will be seen, that the compiler checks did not run. */
export default function setup(): () => void {
  const sdk = findSdk();
  return () => {
    if (!sdk) console.warn(`\n${NO_SDK} The compiler checks were SKIPPED.\n`);
  };
}
