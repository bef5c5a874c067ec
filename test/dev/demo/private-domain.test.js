import t from "tap";
import { enterPrivateDomain } from "../../../dist/dev/demo/private-domain.js";

t.test("the demo never shares the user's domain, or the default one", async (t) => {
  const domains = Array.from({ length: 3000 }, () => {
    const env = { ROS_DOMAIN_ID: "42" };
    enterPrivateDomain(env);
    return Number(env.ROS_DOMAIN_ID);
  });
  t.ok(domains.every((domain) => domain >= 1 && domain <= 101 && domain !== 42));
});

t.test("discovery stays on this machine", async (t) => {
  const env = { ROS_AUTOMATIC_DISCOVERY_RANGE: "SUBNET", ROS_STATIC_PEERS: "robot", ROS_DISCOVERY_SERVER: "robot" };
  enterPrivateDomain(env);
  t.strictSame(env, { ROS_AUTOMATIC_DISCOVERY_RANGE: "LOCALHOST", ROS_DOMAIN_ID: env.ROS_DOMAIN_ID });
  const humble = { ROS_DISTRO: "humble", ROS_LOCALHOST_ONLY: "0" };
  enterPrivateDomain(humble);
  t.equal(humble.ROS_LOCALHOST_ONLY, "1");
});
