// Both bounds against time, as the Go-ICP paper plots them, but as RMS distances.
import { figure } from "../../core/certificate/figures.js";
import type { Detail } from "../data.js";
import { roundStep } from "./round-step.js";

const [WIDTH, HEIGHT] = [620, 270];
const [LEFT, RIGHT, TOP, BOTTOM] = [62, WIDTH - 20, 28, HEIGHT - 40];

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

const label = (x: number, y: number, anchor: string, text: string): SVGElement =>
  shape("text", { x, y, "text-anchor": anchor }, text);

function ticks(most: number): number[] {
  const step = roundStep(most / 3);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, i) => i * step);
}

export function drawBounds(chart: SVGElement, { history, secondsToVerdict, rivalLowerBound }: Detail): void {
  const lastS = Math.max(secondsToVerdict, ...history.map(({ seconds }) => seconds)) || 1;
  const topM = 1.1 * Math.sqrt(Math.max(rivalLowerBound ?? 0, ...history.map(({ upperBound }) => upperBound))) || 1;
  const x = (seconds: number): number => LEFT + ((RIGHT - LEFT) * seconds) / lastS;
  const y = (metres: number): number => BOTTOM - ((BOTTOM - TOP) * metres) / topM;
  // A bound holds until the next is known, so the lines are stairs.
  const [upper, lower] = (["upperBound", "lowerBound"] as const).map((bound) =>
    history.flatMap((now, i) =>
      [now, history[i + 1] ?? now].map(({ seconds }) => `${x(seconds)},${y(Math.sqrt(now[bound]))}`),
    ),
  );
  const verdictX = x(secondsToVerdict);
  chart.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  chart.replaceChildren(
    ...ticks(topM).flatMap((metres) => [
      shape("line", { class: "grid", x1: LEFT, x2: RIGHT, y1: y(metres), y2: y(metres) }),
      label(LEFT - 8, y(metres) + 4, "end", figure(metres)),
    ]),
    ...ticks(lastS).map((seconds) => label(x(seconds), BOTTOM + 18, "middle", figure(seconds))),
    label(0, 12, "start", "RMS distance (m)"),
    label((LEFT + RIGHT) / 2, HEIGHT - 4, "middle", "Time (s)"),
    shape("polygon", { class: "gap", points: [...upper, ...lower.toReversed()].join(" ") }),
    shape("line", { class: "moment", x1: verdictX, x2: verdictX, y1: TOP - 8, y2: BOTTOM }),
    label(verdictX, TOP - 12, "middle", "verdict"),
    shape("polyline", { class: "lower", points: lower.join(" ") }),
    shape("polyline", { class: "upper", points: upper.join(" ") }),
  );
  if (rivalLowerBound === undefined) return;
  chart.append(shape("circle", { class: "rivals", cx: RIGHT, cy: y(Math.sqrt(rivalLowerBound)), r: 5 }));
}
