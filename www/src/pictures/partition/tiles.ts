// Lays out a partition of the integers as tiles whose areas are the densities of its parts.

import type { PartitionPart } from "../../engine/types.js";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Tile extends Box {
  part: PartitionPart;
}

/**
 * Cuts `box` as the partition was split: the multiples of the least prime come off first, across the longer side, then
 * those of the next. So a finer partition only cuts the tiles of a coarser one, and moves none of them.
 */
export function tilesOf(parts: readonly PartitionPart[], box: Box, depth = 0): Tile[] {
  if (parts.length <= 1) return parts.map((part) => ({ ...box, part }));
  const branches = new Map<number, PartitionPart[]>();
  for (const part of parts) {
    const prime = part.path[depth] ?? Infinity;
    branches
      .set(prime, branches.get(prime) ?? [])
      .get(prime)
      ?.push(part);
  }
  let [rest, restArea] = [box, areaOf(parts)];
  return [...branches]
    .sort(([a], [b]) => a - b)
    .flatMap(([prime, branch]) => {
      const area = areaOf(branch);
      const [own, other] = cut(rest, Math.min(1, area / restArea));
      [rest, restArea] = [other, restArea - area];
      return prime === Infinity ? branch.map((part) => ({ ...own, part })) : tilesOf(branch, own, depth + 1);
    });
}

function areaOf(parts: readonly PartitionPart[]): number {
  return parts.reduce((sum, { area }) => sum + area, 0);
}

function cut(box: Box, share: number): [Box, Box] {
  // The margin keeps rounding from turning a square's cut one way at one depth and the other way at the next.
  const [place, size] = box.width * 1.001 >= box.height ? (["x", "width"] as const) : (["y", "height"] as const);
  const length = box[size] * share;
  return [
    { ...box, [size]: length },
    { ...box, [place]: box[place] + length, [size]: box[size] - length },
  ];
}
