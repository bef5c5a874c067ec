// The record that the paper's solver shares with kernel/paper/, in float64 slots. Both compilers read this file.

/** Float32 x, y, z and the id of the last match, as fit/sample-fit.ts writes them. */
export const SAMPLE_POINTS = 0;
export const SAMPLE_COUNT = 1;
export const SAMPLE_KEPT = 2;
/** Distances beyond this do not change the cost. */
export const SAMPLE_REACH = 3;
/** Rotation by rows, then translation, which only ICP reads. */
export const SAMPLE_POSE = 4;

/** Two bytes a voxel, or 0 to ask the tree. */
export const GRID_VOXELS = 16;
export const GRID_PITCH = 17;
/** The first voxel's centre. */
export const GRID_START = 18;
export const GRID_COUNTS = 21;
/** A voxel holds this less its squared distance in pitches, so distances stop here, which only lowers them. */
export const FAR = 65535;

/** γr over |x|. */
export const INNER_UNCERTAINTY = 24;
export const INNER_ERROR = 25;
export const INNER_SMALLEST = 26;
export const INNER_MAX_CUBES = 27;
export const INNER_TARGET = 28;
export const INNER_EPSILON = 29;
/** A centre, then half sides. */
export const INNER_CUBE = 30;
/** E*t, which starts as E*, and where it was met. */
export const INNER_COST = 36;
export const INNER_TRANSLATION = 37;
export const INNER_LEAST_MET = 40;
export const INNER_FLOOR = 41;
export const INNER_BALL_RADIUS = 42;
export const INNER_BALL_COUNT = 43;
/** Three slots for each of up to MAX_BALLS. */
export const INNER_BALLS = 44;

/** One ICP iteration's sums, as in src/core/wasm/layout.ts. */
export const ICP_SUMS = 160;

/** The record is followed by eight float32 columns of MAX_SAMPLE, and then by the queue. */
export const COLUMNS_OFFSET = 2048;
export const QUEUE_OFFSET = 135168;
export const CUBE_BYTES = 64;
