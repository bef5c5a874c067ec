// The records that TypeScript and the kernel share. Both compilers read this file, so it holds only integers.
// A record is a row of float64 slots, pointers included, unless its comment says otherwise.

export const MAX_SAMPLE = 4096;
export const MAX_VOIDS = 128;
export const MAX_LEVELS = 32;
export const MAX_BALLS = 32;
export const MAX_GUESSES = 4;
export const LEAF_POINTS = 16;
export const LEAF_BYTES = 192;
export const NODE_BYTES = 112;
export const BRICK_BYTES = 384;
export const CORNER_BRICK_BYTES = 128;
/** Four int32: a cell's or brick's index along x, y and z, then a float32 bound or a brick's address. */
export const CELL_BYTES = 16;
export const SATURATED = 255;

// Fixed addresses. The control block is int32 for atomics, with the busy words on cache lines of their own.
export const CONTROL_EPOCH = 64;
export const CONTROL_OPEN = 68;
export const CONTROL_ACTIVE = 72;
export const CONTROL_THREADS = 76;
export const CONTROL_CANCEL = 80;
/** Counts the maps that the memory has held. */
export const CONTROL_MAP = 84;
export const CONTROL_STOP = 128;
export const CONTROL_TICKET = 192;
export const CONTROL_WORK = 196;
export const CONTROL_USED = 200;
export const FILL = 512;
export const JOB = 1024;
export const MAP = 8192;
export const HEAP = 16384;

// The cells inside a grid's filled walls. The width is 0 for a map that has none.
export const FILL_WIDTH = 0;
export const FILL_HEIGHT = 1;
export const FILL_SIDE = 2;
export const FILL_BITS = 3;
/** A matrix by rows, then a translation. */
export const FILL_CELLS_FROM_LOCAL = 4;

export const MAP_NODES = 0;
export const MAP_LEAVES = 1;
export const MAP_NORMALS = 2;
export const MAP_SPACING = 3;
export const MAP_IS_FLAT = 4;
export const MAP_LEVELS = 8;

export const LEVEL_SIDE = 0;
export const LEVEL_UNIT = 1;
export const LEVEL_DIRECTORY = 2;
export const LEVEL_SLOTS = 3;
export const LEVEL_STRIDE_Y = 4;
export const LEVEL_STRIDE_Z = 5;
/** Whether its entries are distances in plan view, which serve at every height. */
export const LEVEL_IS_PLAN = 6;
export const LEVEL_SIZE = 7;
/** One more record after the levels', for kernel/bounds/corner-table.ts. Its side is 0 when there is no such table. */
export const CORNER_LEVEL = MAX_LEVELS;

export const JOB_TASK = 0;
export const TASK_NORMALS = 0;
export const TASK_BRICKS = 1;
export const TASK_WALK = 2;
export const TASK_FIT = 3;
export const TASK_PACK = 4;

export const JOB_INPUT = 1;
export const JOB_INPUT_COUNT = 2;
export const JOB_OUTPUT = 3;
export const JOB_OUTPUT_COUNT = 4;
export const JOB_LEVEL = 5;
export const JOB_BRICKS = 6;
export const WALK_LIST_BYTES = 7;

/** Rotation by rows, then translation. */
export const FIT_POSE = 8;
export const FIT_REACH = 20;
export const FIT_ROBUST_SCALE = 21;
/** 0 is point to plane and 1 is point to point. */
export const FIT_POINT_WEIGHT = 22;
export const FIT_CHUNK_POINTS = 256;
// One chunk's output: the Hessian's upper triangle by rows, the gradient, and totals over the matched points.
export const SUMS_HESSIAN = 0;
export const SUMS_GRADIENT = 21;
export const SUMS_WEIGHT = 27;
export const SUMS_WEIGHTED_SQUARES = 28;
export const SUMS_MATCHED = 29;
export const SUMS_SQUARED_DISTANCES = 30;
export const SUMS_SIZE = 32;

/** Four float32 columns of MAX_SAMPLE: x, y, z and the distance from the pivot. */
export const WALK_SAMPLE = 24;
export const WALK_DEFER_FROM = 23;
export const WALK_SAMPLE_COUNT = 25;
export const WALK_KEPT_COUNT = 26;
export const WALK_CUTOFF = 27;
export const WALK_MAX_NORM = 28;
export const WALK_INERTIA = 29;
export const WALK_THRESHOLD = 30;
export const WALK_FIND_BELOW = 31;
export const WALK_CHORD_SHARE = 32;
export const WALK_LAST_LEVEL = 33;
export const WALK_MINIMA_ONLY = 34;
export const WALK_BUDGET = 35;
export const WALK_ARENA = 36;
export const WALK_ARENA_BYTES = 37;
/** sin² of half the limit, or -1 for none. */
export const DOMAIN_TILT = 38;
export const DOMAIN_YAW = 39;
/** The pivot's height, or NaN when it is free. */
export const DOMAIN_FIXED_Z = 40;
export const DOMAIN_HAS_REGION = 41;
export const DOMAIN_REGION_MIN = 42;
export const DOMAIN_REGION_MAX = 45;
export const DOMAIN_SENSOR = 48;
/** The inertia tensor about the pivot: xx, yy, zz, xy, xz, yz. WALK_INERTIA is its greatest eigenvalue. */
export const WALK_TENSOR = 51;
export const BALL_COUNT = 57;
export const BALL_RADIUS = 58;
export const BALL_COS_HALF_ANGLE = 59;
/** Poses as w, x, y, z of a unit quaternion, then the pivot's position. */
export const BALL_CENTRES = 60;
export const POSE_SIZE = 7;
/** One more pose after the balls'. Within the guard's radii of it, a walk after minima still bounds every pose. */
export const GUARD_BALL = MAX_BALLS;
/** Negative for no guard. */
export const GUARD_RADIUS = BALL_CENTRES + (MAX_BALLS + 1) * POSE_SIZE;
export const GUARD_HALF_ANGLE_COS = GUARD_RADIUS + 1;
/** The guard is the only ball itself, and boxes on its rim are bounded for the cheapest pose outside it. */
export const GUARD_IS_RIM = GUARD_RADIUS + 2;
export const WALK_USES_LATTICES = GUARD_RADIUS + 3;
/** Seven float32 columns of MAX_VOIDS: x, y, z, the radius, the depth, the weight and the distance from the pivot. */
export const VOID_COLUMNS = GUARD_RADIUS + 4;
export const VOID_COUNT = VOID_COLUMNS + 1;
/** No void reaches farther from the pivot. */
export const VOID_EXTENT = VOID_COLUMNS + 2;
/** The cells of table levels under this one are also bounded by the voids. */
export const VOID_LEVELS = VOID_COLUMNS + 3;
/** The tree's leaves, or a copy of them without the points that enter no void. */
export const VOID_LEAVES = VOID_COLUMNS + 4;
export const FIELD_BYTES = VOID_COLUMNS + 5;
export const FIELD_PITCH = FIELD_BYTES + 1;
export const FIELD_START = FIELD_BYTES + 2;
export const FIELD_COUNTS = FIELD_BYTES + 5;
export const FIELD_UNITS_PER_PITCH = 8;
/** The level after which the exact stage takes over. */
export const WALK_FINEST_LEVEL = FIELD_BYTES + 8;
export const WALK_SCALES = WALK_FINEST_LEVEL + 1;

// How one search reads one level's bytes.
export const SCALE_CAP = 0;
export const SCALE_COST_PER_UNIT = 1;
export const SCALE_TRIMMED_UNITS = 2;
export const SCALE_SPLIT_WIDTH = 3;
export const SCALE_SIZE = 4;

// A box of poses: rotations, as a box on one face of the quaternion cube, and the pivot's positions.
export const BOX_FACE = 0;
export const BOX_ROTATION_MIN = 1;
export const BOX_ROTATION_MAX = 4;
export const BOX_POSITION_MIN = 7;
export const BOX_POSITION_MAX = 10;
export const BOX_SIZE = 13;

// An item of work starts with a box. At a level from 0 up, its positions are a list of cells instead of the box's.
export const ITEM_LEVEL = 13;
export const ITEM_CELLS = 14;
export const ITEM_CELL_COUNT = 15;
export const ITEM_FLOOR = 16;
export const ITEM_NEXT = 17;
export const ITEM_SIZE = 18;
export const EXACT_LEVEL = -1;

// What one thread reports of one round. It is the start of the thread's scratch memory.
export const REPORT_OPEN = 0;
export const REPORT_INSIDE = 1;
export const REPORT_DEFERRED = 2;
export const REPORT_ABANDONED_FLOOR = 3;
export const REPORT_FOUND_COST = 4;
export const REPORT_FOUND_POSE = 5;
export const REPORT_USED_MINIMA = 12;
export const REPORT_MET_GUARD = 13;
export const REPORT_GUESSES = 14;
/** A pose, then its rank: lower is more promising, and infinite is none. */
export const GUESS_SIZE = 8;
