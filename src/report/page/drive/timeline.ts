import type { DriveData, PathStep, ShownMoment } from "../../drive-data.js";
import { find, outcomeName } from "../elements.js";

/** Of the strip's width. A state that lasted one scan of an hour would otherwise not be seen. */
const LEAST_SHARE = 0.002;

function drawStrip(path: readonly PathStep[]): void {
  const [fromS, toS] = [path[0].atS, path.at(-1)!.atS];
  const shareAt = (atS: number): number => (atS - fromS) / (toS - fromS || 1);
  const changes = path.filter(({ state }, i) => state !== path[i - 1]?.state);
  const runs = changes.map(({ atS, state }, i) => {
    const width = (i + 1 < changes.length ? shareAt(changes[i + 1].atS) : 1) - shareAt(atS);
    return { class: state, x: Math.min(shareAt(atS), 1 - LEAST_SHARE), width: Math.max(width, LEAST_SHARE), height: 1 };
  });
  for (const run of runs.sort((a, b) => b.width - a.width)) {
    const rect = find("#strip").appendChild(document.createElementNS("http://www.w3.org/2000/svg", "rect"));
    for (const [name, value] of Object.entries(run)) rect.setAttribute(name, String(value));
  }
}

/** A slider in seconds that stops at the moments, over a strip of the states. */
export class Timeline {
  private readonly slider = find<HTMLInputElement>("#time");
  private readonly moments: readonly ShownMoment[];
  /** Where each state begins, and the end. */
  private readonly changes: readonly number[];
  private index = 0;

  constructor(
    { moments, path }: DriveData,
    private readonly onSelect: (moment: ShownMoment) => void,
  ) {
    this.moments = moments;
    this.changes = moments.flatMap(({ state }, i) =>
      state !== moments[i - 1]?.state || i === moments.length - 1 ? [i] : [],
    );
    drawStrip(path);
    Object.assign(this.slider, { min: moments[0].atS, max: moments.at(-1)!.atS });
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    this.slider.addEventListener("keydown", (event) => this.press(event));
    find("#earlier").addEventListener("click", () => this.select(this.earlierChange));
    find("#later").addEventListener("click", () => this.select(this.laterChange));
  }

  goTo(atS: number): void {
    const offsS = this.moments.map((moment) => Math.abs(moment.atS - atS));
    this.select(offsS.indexOf(Math.min(...offsS)));
  }

  select(index: number): void {
    this.index = Math.max(0, Math.min(index, this.moments.length - 1));
    const moment = this.moments[this.index];
    const time = (find("#clock").textContent = `${moment.atS.toFixed(1)} s`);
    this.slider.valueAsNumber = moment.atS;
    this.slider.setAttribute("aria-valuetext", `${time}, ${outcomeName(moment.state)}`);
    this.onSelect(moment);
  }

  private get earlierChange(): number {
    return this.changes.filter((change) => change < this.index).at(-1) ?? 0;
  }

  private get laterChange(): number {
    return this.changes.find((change) => change > this.index) ?? Infinity;
  }

  /** The browser's own step is a share of the time, which may not reach the next moment. */
  private press(event: KeyboardEvent): void {
    const [before, after] = [this.index - 1, this.index + 1];
    const targets: Partial<Record<string, number>> = {
      ArrowLeft: before,
      ArrowDown: before,
      ArrowRight: after,
      ArrowUp: after,
      PageUp: this.earlierChange,
      PageDown: this.laterChange,
      Home: 0,
      End: Infinity,
    };
    const target = targets[event.key];
    if (target === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.select(target);
  }
}
