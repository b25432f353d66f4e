/** @import { GeometryPiece, Triple } from './types.js' */
import { bytesOf, cloudOf } from './decode.js';
import { Frame } from './frame.js';
import * as THREE from './three.module.js';

/** Draws objects' meshes, one after another, since a browser allows few 3D canvases. */
export class Portraitist {
  #renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
  #frame;

  /** @param {Triple} up */
  constructor(up) {
    this.#frame = new Frame(up, [0, 0, 0]);
  }

  /** @param {GeometryPiece[]} pieces @param {HTMLCanvasElement} canvas */
  draw(pieces, canvas) {
    const { points, colours } = cloudOf(pieces);
    const geometry = new THREE.BufferGeometry().setAttribute(
      'position',
      new THREE.BufferAttribute(this.#frame.points(points), 3),
    );
    geometry.setIndex(
      new THREE.BufferAttribute(
        new Uint32Array(bytesOf(...pieces.map((piece) => piece.triangles)).buffer),
        1,
      ),
    );
    if (colours) geometry.setAttribute('color', new THREE.BufferAttribute(colours, 3, true));
    geometry.computeVertexNormals();
    geometry.computeBoundingSphere();
    const material = new THREE.MeshLambertMaterial({
      side: THREE.DoubleSide,
      ...(colours ? { vertexColors: THREE.VertexColors } : { color: 0x9aa3af }),
    });

    // From the side that was seen, which is where its normals point on the whole.
    const side = new THREE.Vector3(1e-3, 0, 0);
    const normals = geometry.getAttribute('normal');
    for (let i = 0; i < normals.count; i++)
      side.add(new THREE.Vector3(normals.getX(i), normals.getY(i), 0));
    const { center, radius } = geometry.boundingSphere;
    const camera = new THREE.PerspectiveCamera(
      30,
      canvas.width / canvas.height,
      radius,
      8 * radius,
    );
    camera.up.set(0, 0, 1);
    camera.position.copy(
      side
        .normalize()
        .applyAxisAngle(camera.up, 0.3)
        .setZ(0.55)
        .setLength(4 * radius)
        .add(center),
    );
    camera.lookAt(center);
    const lamp = new THREE.DirectionalLight(0xffffff, 0.55);
    lamp.position
      .copy(camera.position)
      .sub(center)
      .add(new THREE.Vector3(0, 0, 2 * radius));

    this.#renderer.setSize(canvas.width, canvas.height, false);
    this.#renderer.render(
      new THREE.Scene().add(
        new THREE.Mesh(geometry, material),
        lamp,
        new THREE.AmbientLight(0xffffff, 0.6),
      ),
      camera,
    );
    canvas.getContext('2d')?.drawImage(this.#renderer.domElement, 0, 0);
    geometry.dispose();
  }

  dispose() {
    this.#renderer.dispose();
    this.#renderer.forceContextLoss();
  }
}
