/** Always keep-last. */
export interface Qos {
  readonly depth: number;
  readonly reliable: boolean;
  /** Transient local: a late subscriber still gets the last messages. */
  readonly latched: boolean;
}

export const RELIABLE: Qos = { depth: 10, reliable: true, latched: false };
export const LATCHED: Qos = { depth: 1, reliable: true, latched: true };
export const BEST_EFFORT: Qos = { depth: 1, reliable: false, latched: false };

/** Deep, because DDS silently drops the requests of a burst that the history cannot hold. */
export const SERVICE: Qos = { depth: 1000, reliable: true, latched: false };

export const RMW_RELIABLE = 1;
export const RMW_TRANSIENT_LOCAL = 1;

/** History, depth, reliability and durability, as rmw numbers them. */
export function rmwPolicies({ depth, reliable, latched }: Qos): [number, number, number, number] {
  return [1, depth, reliable ? RMW_RELIABLE : 2, latched ? RMW_TRANSIENT_LOCAL : 2];
}
