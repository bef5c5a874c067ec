import { InputError } from "../../core/errors/input-error.js";

export const NOT_ACTIVE = "The node is managed, and not active. Configure and activate it, as with ros2 lifecycle set.";

/** Whether the node is at work. Only a managed one ever is not. */
export class Duty {
  private readonly endListeners: (() => void)[] = [];

  constructor(public isActive: boolean) {}

  /** For a service. */
  require(): void {
    if (!this.isActive) throw new InputError(NOT_ACTIVE);
  }

  onEnd(listener: () => void): void {
    this.endListeners.push(listener);
  }

  end(): void {
    this.isActive = false;
    this.endListeners.forEach((listener) => listener());
  }
}
