<launch>
  <!--
    Watches the robot's pose beside AMCL, Autoware or an EKF, and seeds initialpose when the robot is lost.
    Beside Nav2 it needs no arguments. It takes all those of relocalize.launch.xml.
  -->
  <arg name="mode" default="recover"/>
  <include file="$(find-pkg-share goicp_localizer)/launch/relocalize.launch.xml"/>
</launch>
