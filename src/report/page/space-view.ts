import {
  BufferAttribute,
  BufferGeometry,
  Color,
  ColorManagement,
  Fog,
  Group,
  LinearSRGBColorSpace,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Points,
  PointsMaterial,
  Scene,
  SphereGeometry,
  TorusGeometry,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { radFromDeg } from "../../core/geometry/rotation.js";
import { distance, subtract, type Vec3 } from "../../core/geometry/vector.js";
import { INK, OUTCOME_COLOURS, SOFT_INK } from "./colours.js";
import { oncePerFrame } from "./once-per-frame.js";
import { type RayShape, rayShapes } from "./ray-shapes.js";
import { type Box, type MapScene, middleOf, type PaintedCloud, type ScanScene } from "./scene.js";

type Shape = RayShape | Mesh<BufferGeometry, MeshBasicMaterial>;

const FEW_POINTS = 10_000;
const MAP_OPACITY = { least: 0.08, most: 0.5, perPixelOfSpacing: 0.12 };
const ELEVATION_RAD = 0.7;
/** From a little to one side of the sensor, so that its shadows show depth. */
const SIDESTEP_RAD = 0.35;

// The bytes of a colour go to the screen as they are, and so match the plan and the legend.
ColorManagement.enabled = false;

function cloudShape({ points, rgba }: PaintedCloud, size: number, isSolid: boolean): Shape {
  const geometry = new BufferGeometry();
  geometry.setAttribute("position", new BufferAttribute(new Float32Array(points), 3));
  geometry.setAttribute("color", new BufferAttribute(rgba, 4, true));
  const blending = { transparent: true, depthWrite: isSolid, fog: !isSolid };
  const shape = new Points(
    geometry,
    new PointsMaterial({ size, sizeAttenuation: false, vertexColors: true, ...blending }),
  );
  // The scan goes over the map, whose walls would otherwise veil it.
  return Object.assign(shape, { renderOrder: Number(isSolid), frustumCulled: false });
}

function marker(geometry: BufferGeometry, color: string, at: Vec3): Shape {
  const shape = new Mesh(geometry, new MeshBasicMaterial({ color, transparent: true, depthTest: false, fog: false }));
  shape.position.set(...at);
  return Object.assign(shape, { renderOrder: 3 });
}

function radiusRings({ radius, pivot, box }: ScanScene): Shape[] {
  if (!radius) return [];
  const thicknessM = Math.min(radius.metres / 12, distance(box.min, box.max) / 500);
  const ring = (): BufferGeometry => new TorusGeometry(radius.metres, thicknessM, 6, 64);
  const colour = radius.isCertified ? OUTCOME_COLOURS.unique : SOFT_INK;
  return [ring(), ring().rotateX(Math.PI / 2), ring().rotateY(Math.PI / 2)].map((each) => marker(each, colour, pivot));
}

function replaceShapes(group: Group, shapes: readonly Shape[]): void {
  for (const { geometry, material } of group.children as Shape[])
    for (const part of [geometry, material]) part.dispose();
  group.clear().add(...shapes);
}

/** The clouds in 3D. It draws only when something has changed. The constructor throws where there is no WebGL. */
export class SpaceView {
  private readonly renderer: WebGLRenderer;
  private readonly controls: OrbitControls;
  private readonly camera = new PerspectiveCamera(40);
  private readonly map = new Group();
  private readonly scan = new Group();
  private readonly scene = new Scene().add(this.map, this.scan);
  /** Fades the map behind what is looked at. */
  private readonly fog = new Fog("white");
  /** The spacing of a map with enough points to hide itself. */
  private crowdingM = Infinity;
  private azimuthRad = 0;
  private readonly drawSoon = oncePerFrame(() => this.drawNow());

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas });
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.scene.background = new Color("white");
    this.scene.fog = this.fog;
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.drawSoon());
    new ResizeObserver(() => this.drawSoon()).observe(canvas);
  }

  showMap({ layers, spacingM }: MapScene): void {
    this.crowdingM = layers[0].points.length > 3 * FEW_POINTS ? spacingM : Infinity;
    replaceShapes(
      this.map,
      layers.map((layer) => cloudShape(layer, 1.6, false)),
    );
  }

  showScan(scan: ScanScene): void {
    const { box, sensor, pivot, points } = scan;
    const dot = new SphereGeometry(distance(box.min, box.max) / 110);
    const size = points.length > 3 * FEW_POINTS ? 2 : 3;
    replaceShapes(this.scan, [
      cloudShape(scan, size, true),
      ...rayShapes(scan.rays),
      marker(dot, INK, sensor),
      ...radiusRings(scan),
    ]);
    const [x, y] = subtract(sensor, pivot);
    this.azimuthRad = Math.atan2(y, x) + SIDESTEP_RAD;
  }

  frame(box: Box): void {
    const { camera, controls, azimuthRad } = this;
    const level = Math.cos(ELEVATION_RAD);
    const back = new Vector3(level * Math.cos(azimuthRad), level * Math.sin(azimuthRad), Math.sin(ELEVATION_RAD));
    controls.target.set(...middleOf(box));
    camera.position.copy(controls.target).addScaledVector(back, 1.35 * distance(box.min, box.max) || 1);
    controls.update();
    this.drawSoon();
  }

  /** From afar many points share a pixel, and the map would turn into a dark block. */
  private thinOutMap(pxPerM: number): void {
    const { least, most, perPixelOfSpacing } = MAP_OPACITY;
    const opacity = Math.max(least, Math.min(most, perPixelOfSpacing * this.crowdingM * pxPerM));
    for (const { material } of this.map.children as Shape[]) material.opacity = opacity;
  }

  private drawNow(): void {
    const { camera, renderer } = this;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    const rangeM = this.controls.getDistance();
    Object.assign(camera, { aspect: width / height, near: rangeM / 50, far: 1000 * rangeM }).updateProjectionMatrix();
    Object.assign(this.fog, { near: rangeM, far: 1.9 * rangeM });
    this.thinOutMap(height / (2 * Math.tan(radFromDeg(camera.fov / 2)) * rangeM));
    renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    renderer.render(this.scene, camera);
  }
}
