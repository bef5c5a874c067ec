import type { Localizer } from "../../core/engine/localizer.js";
import type { MapAccess } from "../../core/engine/map-access.js";
import { ThreadedLocalizer } from "../../core/engine/threaded-localizer.js";
import { TiledLocalizer } from "../../core/engine/tiled/tiled-localizer.js";
import { InputError } from "../../core/errors/input-error.js";
import type { Scenes } from "../../core/map/scene.js";

function accessTo(localizer: Localizer): MapAccess {
  if (localizer instanceof ThreadedLocalizer || localizer instanceof TiledLocalizer) return localizer.access;
  throw new InputError("a Follower needs a map from loadMap or openMap");
}

/** The one holder of a follower's map. Its parts ask here each time, so that a redrawn map reaches them all. */
export class FollowedMap {
  access: MapAccess;
  readonly scenes: Scenes = { at: (position) => this.access.scenes.at(position) };

  constructor(public localizer: Localizer) {
    this.access = accessTo(localizer);
  }

  redraw(localizer: Localizer): void {
    [this.localizer, this.access] = [localizer, accessTo(localizer)];
  }
}
