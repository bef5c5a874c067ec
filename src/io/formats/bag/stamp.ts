import { frameName } from "../../../robot/frames/transform-buffer.js";

/** std_msgs/Header, with the time as ROS 2 or ROS 1 names it. */
export interface Header {
  readonly stamp: { readonly sec: number; readonly nanosec?: number; readonly nsec?: number };
  readonly frame_id: string;
}

export const frameOf = (header: Header): string => frameName(header.frame_id);

export const NS_PER_S = 1_000_000_000n;

/** A time that falls by more than this has jumped back. Less is the jitter of messages that overtake each other. */
export const JUMP_S = 1;
export const JUMP_NS = BigInt(JUMP_S) * NS_PER_S;

export const nsFromHeader = ({ stamp }: Header): bigint =>
  BigInt(stamp.sec) * NS_PER_S + BigInt(stamp.nanosec ?? stamp.nsec ?? 0);

export const secondsFromNs = (ns: bigint): number => Number(ns / NS_PER_S) + Number(ns % NS_PER_S) / 1e9;

/** Seconds with all nine decimals, which a float64 cannot hold. */
export function textFromNs(ns: bigint): string {
  if (ns < 0n) return `-${textFromNs(-ns)}`;
  return `${ns / NS_PER_S}.${String(ns % NS_PER_S).padStart(9, "0")}`;
}
