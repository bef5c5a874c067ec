"""Sends the given frames at 10 Hz or, given none, calls a service of the node. Prints a JSON line for each event."""

import array
import json
import os
import sys
import time

import rclpy
from goicp_localizer.msg import Certificate
from rcl_interfaces.srv import GetParameters
from sensor_msgs.msg import PointCloud2, PointField


def report(**fields):
    sys.stdout.write(json.dumps(fields) + "\n")
    sys.stdout.flush()


def cloud_from(path):
    fields = [PointField(name=name, offset=4 * i, datatype=7, count=1) for i, name in enumerate(["x", "y", "z", "rgb"])]
    cloud = PointCloud2(width=640, height=480, fields=fields, point_step=16, row_step=640 * 16)
    cloud.header.frame_id = "camera"
    with open(path, "rb") as file:
        cloud.data = array.array("B", file.read())
    return cloud


def send_clouds(node, clouds):
    publisher = node.create_publisher(PointCloud2, "points", 1)
    due, count = time.monotonic(), 0
    while True:
        cloud = clouds[count // 10 % len(clouds)]
        cloud.header.stamp = node.get_clock().now().to_msg()
        publisher.publish(cloud)
        report(kind="sent")
        due, count = max(due + 0.1, time.monotonic()), count + 1
        time.sleep(max(0, due - time.monotonic()))


def main():
    rclpy.init()
    node = rclpy.create_node(f"soak_{os.getpid()}")
    if len(sys.argv) > 1:
        return send_clouds(node, [cloud_from(path) for path in sys.argv[1:]])
    node.create_subscription(Certificate, "goicp_localizer/certificate", lambda _: report(kind="certificate"), 10)
    client = node.create_client(GetParameters, "goicp_localizer/get_parameters")
    client.wait_for_service()
    while True:
        start = time.monotonic()
        rclpy.spin_until_future_complete(node, client.call_async(GetParameters.Request(names=["mode"])), timeout_sec=10)
        report(kind="call", ms=1000 * (time.monotonic() - start))
        # Out of step with the clouds, so that calls meet every phase of their handling.
        time.sleep(0.137)


main()
