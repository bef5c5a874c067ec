<launch>
  <!--
    Watches the robot's pose beside AMCL, Autoware or an EKF, and seeds initialpose when the robot is lost.
    Beside Nav2 it needs no arguments. It takes all those of relocalize.launch.xml.
    In a launch file that also brings up Nav2, include nav2.launch.xml instead.
  -->
  <group scoped="true">
    <arg name="mode" default="recover"/>
    <include file="$(find-pkg-share goicp_localizer)/launch/relocalize.launch.xml"/>
  </group>
</launch>
