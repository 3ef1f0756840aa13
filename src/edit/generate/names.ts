/** A name itself if it is free, and else with the lowest number after it that is. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}${count}`;
  return free;
}

/** `_urlPath`, `m_urlPath` and `URLPath` all give `urlPath`. */
export function camelCase(name: string): string {
  const bare = name.replace(/^[ms]?_+(?=\p{L})/u, "");
  return bare.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)|^\p{Lu}/u, (start) => start.toLowerCase());
}

/** `RoomNumber` for `roomNumber`, `_roomNumber`, `m_roomNumber`, `room_number` and `ROOM_NUMBER`. */
export function pascalCase(name: string): string {
  const words = name
    .replace(/^[ms]_(?=.)/, "")
    .split("_")
    .filter(Boolean);
  const isShouted = words.length > 1 && name === name.toUpperCase();
  const cased = words.map((word) =>
    (isShouted ? word.toLowerCase() : word).replace(/^./u, (first) => first.toUpperCase()),
  );
  return /^\p{L}/u.test(cased.join("")) ? cased.join("") : name;
}
