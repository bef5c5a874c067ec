// A rig's motion in words and as JSON.
import { fixed } from "../../core/certificate/figures.js";
import { describeSlide } from "../../core/certificate/reason.js";
import type { RigMotion } from "./result.js";

type Joined = NonNullable<RigMotion["joined"]>;

export function scopeOf({ framesPerMap }: Joined): string {
  return `The certificate speaks of two maps, each joined from ${framesPerMap} frames of one sensor, and takes their poses as given.`;
}

export function freedomOf({ handEye: { free }, mapsFixFree }: Joined): string {
  if (free.length === 0) return "The motion alone fixes every direction.";
  const motions = free.map(describeSlide).join(" or ");
  return `The motion alone leaves the child free to ${motions} in the parent's frame, and the maps ${mapsFixFree ? "fix" : "do not settle"} that.`;
}

export function motionRows(motion: RigMotion | undefined): [label: string, text: string][] {
  if (!motion?.joined) return [];
  const { durationS, turnDeg, travelM, joined } = motion;
  const { handEye, clockOffsetS } = joined;
  return [
    ["motion", `${fixed(durationS, 1)} s, up to ${fixed(turnDeg, 0)} deg and ${fixed(travelM, 2)} m from the start`],
    ["paths", `agree within ${fixed(1000 * handEye.apartM, 1)} mm and ${fixed(handEye.apartDeg, 2)} deg`],
    ["clocks", `the parent's time is the child's stamp plus ${fixed(1000 * clockOffsetS, 1)} ms`],
  ];
}

function jsonFromMotion({ durationS, turnDeg, travelM, joined }: RigMotion): Record<string, unknown> {
  return {
    duration_s: durationS,
    turn_deg: turnDeg,
    travel_m: travelM,
    ...(joined && {
      scope: scopeOf(joined),
      frames_per_map: joined.framesPerMap,
      clock_offset_s: joined.clockOffsetS,
      free: joined.handEye.free,
      maps_fix_free: joined.mapsFixFree,
      paths_apart_m: joined.handEye.apartM,
      paths_apart_deg: joined.handEye.apartDeg,
      stray_step_share: joined.handEye.strayShare,
    }),
  };
}

/** What the JSON and the saved certificate gain. Empty for a rig that stood still. */
export const motionFields = (motion: RigMotion | undefined): Record<string, unknown> =>
  motion ? { motion: jsonFromMotion(motion) } : {};
