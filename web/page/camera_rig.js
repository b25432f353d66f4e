import { OrbitControls } from './OrbitControls.js';
import * as THREE from './three.module.js';

const ORBIT = { fovDeg: 45, direction: new THREE.Vector3(-0.25, -0.65, 0.72) };
// So narrow that walls stand edge-on, as in a plan.
const TOP = { fovDeg: 6, direction: new THREE.Vector3(0, -1e-4, 1) };
const FLIGHT_MS = 500;

/** The camera, moved by pointer, touch and keys. */
export class CameraRig {
  camera = new THREE.PerspectiveCamera(ORBIT.fovDeg);
  fromTop = false;
  #controls;
  #onMove;
  #onRest;
  #flight = 0;
  #siteRadius = 1;

  /** @param {HTMLElement} canvas @param {() => void} onMove @param {() => void} onRest */
  constructor(canvas, onMove, onRest) {
    this.camera.up.set(0, 0, 1);
    this.camera.position.copy(ORBIT.direction);
    this.#onMove = onMove;
    this.#onRest = onRest;
    this.#controls = new OrbitControls(this.camera, canvas);
    this.#controls.enableKeys = false;
    this.#controls.addEventListener('start', () => cancelAnimationFrame(this.#flight));
    this.#controls.addEventListener('change', onMove);
    this.#controls.addEventListener('end', onRest);
    canvas.addEventListener('keydown', (event) => this.#onKey(event));
  }

  get target() {
    return this.#controls.target;
  }

  /** Sets what depends on the canvas and the distance. Call it before drawing. @param {number} aspect */
  prepare(aspect) {
    const distance = this.camera.position.distanceTo(this.target);
    this.camera.aspect = aspect;
    this.camera.near = Math.max(0.02 * distance, distance - 3 * this.#siteRadius);
    this.camera.far = distance + 3 * this.#siteRadius;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }

  /** @param {THREE.Box3} box */
  setSite(box) {
    this.#siteRadius = Math.max(box.getSize(new THREE.Vector3()).length() / 2, 0.1);
  }

  /** Keeps the target, and the size that things have there. @param {boolean} fromTop */
  setFromTop(fromTop) {
    const view = fromTop ? TOP : ORBIT;
    const distance = (this.camera.position.distanceTo(this.target) * this.camera.fov) / view.fovDeg;
    this.fromTop = fromTop;
    this.camera.fov = view.fovDeg;
    this.#controls.enableRotate = !fromTop;
    this.#controls.mouseButtons.LEFT = fromTop ? THREE.MOUSE.PAN : THREE.MOUSE.ROTATE;
    this.#controls.touches.ONE = fromTop ? THREE.TOUCH.PAN : THREE.TOUCH.ROTATE;
    this.place(
      this.target.clone().addScaledVector(view.direction.clone().normalize(), distance),
      this.target,
    );
  }

  /** @param {THREE.Vector3} position @param {THREE.Vector3} target */
  place(position, target) {
    this.target.copy(target);
    this.camera.position.copy(position);
    this.#controls.update();
    this.#onMove();
  }

  /** From the present direction, until the box fills the view. @param {THREE.Box3} box @param {boolean} fly */
  frame(box, fly) {
    const target = box.getCenter(new THREE.Vector3());
    const backwards = this.camera.position.clone().sub(this.target).normalize();
    const viewFromWorld = this.camera.quaternion.clone().conjugate();
    const slope = Math.tan((this.camera.fov * Math.PI) / 360);
    let distance = 1e-3;
    for (let i = 0; i < 8; i++) {
      const corner = new THREE.Vector3(
        (i & 1 ? box.max : box.min).x,
        (i & 2 ? box.max : box.min).y,
        (i & 4 ? box.max : box.min).z,
      )
        .sub(target)
        .applyQuaternion(viewFromWorld);
      distance = Math.max(
        distance,
        corner.z +
          (1.14 * Math.max(Math.abs(corner.x) / this.camera.aspect, Math.abs(corner.y))) / slope,
      );
    }
    const position = target.clone().addScaledVector(backwards, distance);
    cancelAnimationFrame(this.#flight);
    if (!fly) return this.place(position, target);
    return this.#fly(position, target);
  }

  /** @param {THREE.Vector3} position @param {THREE.Vector3} target */
  #fly(position, target) {
    const from = {
      position: this.camera.position.clone(),
      target: this.target.clone(),
      time: performance.now(),
    };
    const duration = matchMedia('(prefers-reduced-motion: reduce)').matches ? 1e-3 : FLIGHT_MS;
    const step = () => {
      const done = Math.min(1, (performance.now() - from.time) / duration);
      const eased = done * done * (3 - 2 * done);
      this.place(
        from.position.clone().lerp(position, eased),
        from.target.clone().lerp(target, eased),
      );
      if (done < 1) this.#flight = requestAnimationFrame(step);
      else this.#onRest();
    };
    step();
  }

  /** Arrows turn, or pan with Shift or from the top. Plus and minus zoom. @param {KeyboardEvent} event */
  #onKey(event) {
    const right = Number(event.key === 'ArrowRight') - Number(event.key === 'ArrowLeft');
    const up = Number(event.key === 'ArrowUp') - Number(event.key === 'ArrowDown');
    const nearer = Number(event.key === '+' || event.key === '=') - Number(event.key === '-');
    if (!(right || up || nearer) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const offset = this.camera.position
      .clone()
      .sub(this.target)
      .multiplyScalar(0.8 ** nearer);
    const target = this.target.clone();
    const across = new THREE.Vector3(1, 0, 0).applyQuaternion(this.camera.quaternion);
    if (event.shiftKey || this.fromTop) {
      const stride = (0.1 * offset.length() * this.camera.fov * Math.PI) / 180;
      target
        .addScaledVector(across, right * stride)
        .addScaledVector(this.camera.up.clone().cross(across), up * stride);
    } else {
      const tilt = Math.min(0.1 * up, offset.angleTo(this.camera.up) - 0.02);
      offset.applyAxisAngle(across, -tilt).applyAxisAngle(this.camera.up, 0.15 * right);
    }
    this.place(target.clone().add(offset), target);
    this.#onRest();
  }
}
