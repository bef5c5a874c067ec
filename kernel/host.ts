/** Whether the deadline has passed or the search was cancelled. */
export declare function isOver(): bool;
