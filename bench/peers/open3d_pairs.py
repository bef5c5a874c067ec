"""Registers pairs of clouds with Open3D's FPFH and RANSAC, then point-to-plane ICP.

Reads one pair a line from standard input, as JSON: {"parent": PCD, "child": PCD, "voxel_m": SIDE}.
Answers each with a line: the 4 x 4 parent_from_child, and the seconds up to the end of RANSAC.
"""

import json
import sys
import time

import open3d

registration = open3d.pipelines.registration
Neighbours = open3d.geometry.KDTreeSearchParamHybrid


def oriented(cloud, side):
    thin = cloud.voxel_down_sample(side)
    thin.estimate_normals(Neighbours(radius=3 * side, max_nn=30))
    return thin


def register(parent, child, side):
    began = time.perf_counter()
    clouds = [oriented(cloud, side) for cloud in (child, parent)]
    features = [registration.compute_fpfh_feature(cloud, Neighbours(radius=5 * side, max_nn=100)) for cloud in clouds]
    pose = registration.registration_ransac_based_on_feature_matching(
        *clouds,
        *features,
        mutual_filter=True,
        max_correspondence_distance=1.5 * side,
        checkers=[
            registration.CorrespondenceCheckerBasedOnEdgeLength(0.9),
            registration.CorrespondenceCheckerBasedOnDistance(1.5 * side),
        ],
        criteria=registration.RANSACConvergenceCriteria(100_000, 0.999),
    ).transformation
    seconds = time.perf_counter() - began
    fine = [oriented(cloud, side / 2) for cloud in (child, parent)]
    to_plane = registration.TransformationEstimationPointToPlane()
    for sides in (2, 1):
        pose = registration.registration_icp(*fine, sides * side, pose, to_plane).transformation
    return {"parent_from_child": pose.tolist(), "seconds": seconds}


open3d.utility.set_verbosity_level(open3d.utility.VerbosityLevel.Error)
open3d.utility.random.seed(1)
for line in sys.stdin:
    pair = json.loads(line)
    parent, child = (open3d.io.read_point_cloud(pair[role]) for role in ("parent", "child"))
    print(json.dumps(register(parent, child, pair["voxel_m"])), flush=True)
