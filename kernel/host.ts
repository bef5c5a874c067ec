// All that the kernel asks of the thread that runs it.

/** Whether the deadline has passed or the search was cancelled. */
export declare function isOver(): bool;
