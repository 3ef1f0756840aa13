import { createPrompt, useKeypress, useState } from "@inquirer/core";
import stringWidth from "fast-string-width";
import { cell, clipped, type Canvas } from "./layout.js";
import type { Key, Page } from "./prompter.js";

const HIDE_CURSOR = "\u001b[?25l";

interface PagerConfig extends Page<unknown>, Canvas {
  readonly height: number;
}

/** Shows lines a screen at a time, until one of the page's keys is pressed. It answers with that key. */
export const pager = createPrompt<string, PagerConfig>((config, done) => {
  const { title, lines, keys, width, height, paint } = config;
  const legend = legendOf(keys, config);
  const size = Math.max(1, height - legend.length - 2);
  const [top, setTop] = useState(0);

  useKeypress((event, readline) => {
    readline.clearLine(0);
    if (event.ctrl) return;
    if (keys.some(({ key }) => key === event.name)) return done(event.name);
    const moved = top + distanceOf(event.name, size);
    setTop(Math.max(0, Math.min(moved, lines.length - size)));
  });

  const shown = lines.slice(top, top + size);
  const last = top + shown.length;
  const scroll = last < lines.length ? "space for more, ↑↓ to scroll" : "the end, ↑ to scroll";
  const position = lines.length > size ? `── ${top + 1}-${last} of ${lines.length}: ${scroll} ` : "";
  const rule = paint.dim(cell(position.padEnd(width, "─"), width));
  return [clipped(title, width), ...shown, rule, ...legend].join("\n") + HIDE_CURSOR;
});

function distanceOf(key: string, size: number): number {
  const distances: Readonly<Record<string, number>> = {
    down: 1,
    up: -1,
    space: size,
    return: size,
    pagedown: size,
    right: size,
    pageup: -size,
    left: -size,
    end: Infinity,
    home: -Infinity,
  };
  return distances[key] ?? 0;
}

function legendOf(keys: readonly Key<unknown>[], { width, paint }: Canvas): string[] {
  const lines: string[] = [];
  for (const { key, label } of keys) {
    const entry = `${paint.cyan(`[${key}]`)} ${label}`;
    const longer = `${lines.at(-1)}  ${entry}`;
    if (lines.length > 0 && stringWidth(longer) <= width) lines.splice(-1, 1, longer);
    else lines.push(clipped(entry, width));
  }
  return lines;
}
