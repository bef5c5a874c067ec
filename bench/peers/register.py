"""Registers pairs of clouds with a peer, then with Open3D's point-to-plane ICP.

usage: register.py {Open3D,KISS-Matcher} VOXEL_M
Reads one pair a line from standard input, as JSON: {"parent": PCD, "child": PCD}.
Answers each with a line: the 4 x 4 parent_from_child, and the seconds before the ICP.
Open3D describes a parent that comes again only once. KISS-Matcher has no way to keep its description.
"""

import json
import sys
import time
from functools import lru_cache

import numpy
import open3d

registration = open3d.pipelines.registration
Neighbours = open3d.geometry.KDTreeSearchParamHybrid
PEER, SIDE = sys.argv[1], float(sys.argv[2])


@lru_cache(2)
def cloud_in(path):
    return open3d.io.read_point_cloud(path, remove_nan_points=True)


@lru_cache(4)
def oriented(path, side):
    thin = cloud_in(path).voxel_down_sample(side)
    thin.estimate_normals(Neighbours(radius=3 * side, max_nn=30))
    return thin


@lru_cache(2)
def features(path):
    return registration.compute_fpfh_feature(oriented(path, SIDE), Neighbours(radius=5 * SIDE, max_nn=100))


def by_open3d(parent, child):
    return registration.registration_ransac_based_on_feature_matching(
        oriented(child, SIDE),
        oriented(parent, SIDE),
        features(child),
        features(parent),
        mutual_filter=True,
        max_correspondence_distance=1.5 * SIDE,
        checkers=[
            registration.CorrespondenceCheckerBasedOnEdgeLength(0.9),
            registration.CorrespondenceCheckerBasedOnDistance(1.5 * SIDE),
        ],
        criteria=registration.RANSACConvergenceCriteria(100_000, 0.999),
    ).transformation


def by_kiss_matcher(parent, child):
    import kiss_matcher

    clouds = [numpy.asarray(cloud.points, numpy.float32) for cloud in (cloud_in(child), oriented(parent, SIDE))]
    answer = kiss_matcher.KISSMatcher(kiss_matcher.KISSMatcherConfig(SIDE)).estimate(*clouds)
    return numpy.block([[answer.rotation, numpy.reshape(answer.translation, (3, 1))], [numpy.zeros(3), 1]])


def register(parent, child):
    for path in (parent, child):
        cloud_in(path)
    began = time.perf_counter()
    pose = {"Open3D": by_open3d, "KISS-Matcher": by_kiss_matcher}[PEER](parent, child)
    seconds = time.perf_counter() - began
    fine = [oriented(path, SIDE / 2) for path in (child, parent)]
    to_plane = registration.TransformationEstimationPointToPlane()
    for sides in (2, 1):
        pose = registration.registration_icp(*fine, sides * SIDE, pose, to_plane).transformation
    return {"parent_from_child": pose.tolist(), "seconds": seconds}


open3d.utility.set_verbosity_level(open3d.utility.VerbosityLevel.Error)
open3d.utility.random.seed(1)
for line in sys.stdin:
    print(json.dumps(register(**json.loads(line))), flush=True)
