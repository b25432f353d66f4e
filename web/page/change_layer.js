/** @import { Frame } from './frame.js' */
/** @import { Item, Surfaces, Triple } from './types.js' */
import { KINDS } from './kinds.js';
import * as THREE from './three.module.js';

const INK = 0x20252d;
const AS_IT_WAS = 0x6b7480;

/** @param {Float32Array} drawn */
function geometryOfPoints(drawn) {
  return new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(drawn, 3));
}

/** Arches over whatever stands between its ends. @param {THREE.Box3} from @param {THREE.Box3} to @param {number} colour */
function arrow(from, to, colour) {
  const [start, end] = [from, to].map((box) => box.getCenter(new THREE.Vector3()).setZ(box.max.z));
  const length = start.distanceTo(end);
  const crest = start
    .clone()
    .lerp(end, 0.5)
    .add(new THREE.Vector3(0, 0, 0.25 * length));
  const curve = new THREE.QuadraticBezierCurve3(start, crest, end);
  const radius = Math.min(0.035 * to.getSize(new THREE.Vector3()).length(), 0.03 * length);
  const material = new THREE.MeshBasicMaterial({ color: colour });
  const head = new THREE.Mesh(new THREE.ConeBufferGeometry(3.5 * radius, 9 * radius, 12), material);
  const heading = curve.getTangent(1).normalize();
  head.quaternion.setFromUnitVectors(new THREE.Vector3(0, 1, 0), heading);
  head.position.copy(end).addScaledVector(heading, -3 * radius);
  const shaft = new THREE.Mesh(new THREE.TubeBufferGeometry(curve, 24, radius, 6), material);
  return new THREE.Group().add(shaft, head);
}

/** One change as it is drawn: its earlier and its later surface, each in a box. */
export class Figure extends THREE.Group {
  /** @param {Item} item @param {Surfaces} surfaces @param {Frame} frame */
  constructor(item, surfaces, frame) {
    super();
    this.item = item;
    this.before = this.#addEnd(frame.points(surfaces.before));
    this.after = this.#addEnd(frame.points(surfaces.after));
    this.box = this.before.box.clone().union(this.after.box);
    if (this.box.isEmpty())
      this.box.setFromCenterAndSize(frame.point(item.center), new THREE.Vector3(...item.size));
    const top = this.after.box.isEmpty() ? this.box : this.after.box;
    this.anchor = top.getCenter(new THREE.Vector3()).setZ(top.max.z);
    const moved = !this.before.box.isEmpty() && !this.after.box.isEmpty();
    this.arrow = moved
      ? arrow(this.before.box, this.after.box, KINDS.moved.colour)
      : new THREE.Group();
    this.add(this.arrow);
  }

  /**
   * @param {string} moment "both", "before" or "after". With "pending" it has not happened yet.
   * @param {boolean} faded
   */
  show(moment, faded) {
    const pending = moment === 'pending';
    this.before.points.visible = moment !== 'after';
    this.after.points.visible = moment === 'both' || moment === 'after';
    this.arrow.visible = !pending && !faded;
    for (const end of [this.before, this.after]) {
      end.outline.visible = !pending && !end.box.isEmpty();
      end.material.color.set(pending ? AS_IT_WAS : KINDS[this.item.kind].colour);
      // Where a moved object was is fainter than where it is.
      const left = end === this.before && this.item.kind === 'moved' && moment === 'both';
      end.material.opacity = faded || left ? 0.3 : 1;
    }
  }

  /** @param {Float32Array} drawn */
  #addEnd(drawn) {
    const { colour } = KINDS[this.item.kind];
    const box = new THREE.Box3().setFromArray(drawn);
    const spacing = box.isEmpty()
      ? 0
      : box.getSize(new THREE.Vector3()).length() / Math.sqrt(drawn.length / 3);
    const material = new THREE.PointsMaterial({ size: 2 * spacing, transparent: true });
    // As large on the screen as in the world, within bounds.
    material.onBeforeCompile = (shader) => {
      shader.vertexShader = shader.vertexShader.replace(
        '#include <logdepthbuf_vertex>',
        'gl_PointSize = clamp(gl_PointSize * projectionMatrix[1][1] / 2.0, 2.0, 12.0);',
      );
    };
    const points = new THREE.Points(geometryOfPoints(drawn), material);
    const outline = new THREE.Box3Helper(box, new THREE.Color(colour));
    this.add(points, outline);
    return { box, points, outline, material };
  }
}

/** @param {Triple[]} path @param {boolean} latest @param {Frame} frame */
export function pathLine(path, latest, frame) {
  const geometry = geometryOfPoints(frame.points(new Float64Array(path.flat())));
  const line = new THREE.Line(
    geometry,
    new THREE.LineBasicMaterial({ color: INK, transparent: true, opacity: latest ? 1 : 0.25 }),
  );
  if (latest)
    line.add(
      new THREE.Points(
        geometry,
        new THREE.PointsMaterial({ color: INK, size: 4, sizeAttenuation: false }),
      ),
    );
  return line;
}

/** Frees the buffers of all that is in the group, and empties it. @param {THREE.Object3D} group */
export function empty(group) {
  group.traverse((part) => /** @type {THREE.Mesh} */ (part).geometry?.dispose());
  group.remove(...group.children);
}
