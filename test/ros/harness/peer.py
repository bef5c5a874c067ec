"""The other side of the DDS tests: an rclpy node that takes commands as JSON lines and reports in kind."""

import array
import base64
import importlib
import json
import os
import queue
import sys
import threading

import rclpy
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy


def interface(name):
    package, kind, *rest = name.split("/")
    return getattr(importlib.import_module(f"{package}.{kind if rest else 'msg'}"), rest[0] if rest else kind)


def convert(kind, value):
    if kind == "sequence<uint8>":
        return array.array("B", base64.b64decode(value))
    if isinstance(value, list):
        element = kind.removeprefix("sequence<").rstrip(">").split("[")[0].split(",")[0]
        return [convert(element, item) for item in value]
    if "/" in kind:
        return build(interface(kind), value)
    return float(value) if kind in ("double", "float") else value


def build(message_type, values):
    kinds = message_type.get_fields_and_field_types()
    return message_type(**{name: convert(kinds[name], value) for name, value in values.items()})


def plain(value):
    if hasattr(value, "get_fields_and_field_types"):
        return {name: plain(getattr(value, name)) for name in value.get_fields_and_field_types()}
    if isinstance(value, array.array) and value.typecode == "B":
        return base64.b64encode(value).decode()
    if isinstance(value, bytes):
        return value[0]
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list):
        return [plain(item) for item in value]
    # JSON has no infinity or NaN.
    return json.dumps(value) if isinstance(value, float) and value - value != 0 else value


def profile(reliable=True, latched=False):
    return QoSProfile(
        depth=100,
        reliability=ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT,
        durability=DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE,
    )


def report(**fields):
    print(json.dumps(fields), flush=True)


class Peer:
    """Each command is a generator that yields for as long as it must wait, and returns its answer."""

    def __init__(self, node):
        self.node = node
        self.publishers = {}

    def advertise(self, type, topic, qos):
        if topic in self.publishers:
            self.node.destroy_publisher(self.publishers[topic])
        publisher = self.publishers[topic] = self.node.create_publisher(interface(type), topic, profile(**qos))
        while publisher.get_subscription_count() == 0:
            yield

    def publish(self, topic, message):
        publisher = self.publishers[topic]
        publisher.publish(build(publisher.msg_type, message))
        yield

    def subscribe(self, type, topic, qos):
        def heard(message):
            report(topic=topic, message=plain(message))

        subscription = self.node.create_subscription(interface(type), topic, heard, profile(**qos))
        while subscription.get_publisher_count() == 0:
            yield

    def serve(self, type, name):
        def answer(request, response):
            report(topic=name, message=plain(request))
            return response

        self.node.create_service(interface(type), name, answer)
        yield

    def subscriptions_of(self, name):
        yield
        return [topic for topic, _ in self.node.get_subscriber_names_and_types_by_node(name, "/")]

    def burst(self, type, name, request, count):
        """Sends `count` calls at once."""
        client = self.node.create_client(interface(type), name, qos_profile=profile())
        while not client.service_is_ready():
            yield
        message = build(client.srv_type.Request, request)
        futures = [client.call_async(message) for _ in range(count)]
        while not all(future.done() for future in futures):
            yield
        self.node.destroy_client(client)
        return [plain(future.result()) for future in futures]

    def call(self, type, name, request):
        return (yield from self.burst(type, name, request, 1))[0]


def read_commands(commands):
    for line in sys.stdin:
        commands.put(json.loads(line))
    os._exit(0)


def main():
    rclpy.init()
    peer = Peer(rclpy.create_node(f"peer_{os.getpid()}"))
    commands = queue.SimpleQueue()
    threading.Thread(target=read_commands, args=[commands], daemon=True).start()
    running = {}
    while True:
        rclpy.spin_once(peer.node, timeout_sec=0.01)
        while not commands.empty():
            command = commands.get()
            running[command["id"]] = getattr(peer, command["name"])(*command["args"])
        for id, steps in list(running.items()):
            try:
                next(steps)
            except StopIteration as end:
                del running[id]
                report(id=id, answer=end.value)


main()
