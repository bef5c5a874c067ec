<launch>
  <!--
    The robot's only localizer, in place of AMCL: sends map to odom, and takes RViz's "2D Pose Estimate" as a candidate.
    With Nav2's map server running it needs no arguments. It takes all those of relocalize.launch.xml.
  -->
  <group scoped="true">
    <arg name="mode" default="track"/>
    <include file="$(find-pkg-share goicp_localizer)/launch/relocalize.launch.xml"/>
  </group>
</launch>
