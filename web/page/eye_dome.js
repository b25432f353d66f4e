/** @import { PerspectiveCamera, WebGLRenderer } from './three.module.js' */
import * as THREE from './three.module.js';

const VERTEX = `
varying vec2 at;

void main() {
  at = uv;
  gl_Position = vec4(position.xy, 0.0, 1.0);
}`;

const FRAGMENT = `
uniform sampler2D colours, depths;
uniform vec2 stride, range;
uniform float metresPerStride;  // At a distance of one metre.
varying vec2 at;

float distanceAt(vec2 place) {
  return range.x * range.y / (range.y - texture2D(depths, place).x * (range.y - range.x));
}

void main() {
  float own = distanceAt(at);
  float behind = 0.0;
  for (int i = 0; i < 4; i++) {
    vec2 towards = vec2(cos(1.5708 * float(i)), sin(1.5708 * float(i)));
    behind += clamp((own - distanceAt(at + stride * towards)) / (own * metresPerStride) / 30.0, 0.0, 1.0);
  }
  bool empty = texture2D(depths, at).x == 1.0;
  gl_FragColor = vec4(texture2D(colours, at).rgb * (1.0 - (empty ? 0.03 : 0.13) * behind), 1.0);
}`;

/** Eye-dome lighting: darkens what lies behind its neighbours, which gives bare points a shape. */
export class EyeDome {
  #target = new THREE.WebGLRenderTarget(1, 1, {
    minFilter: THREE.NearestFilter,
    stencilBuffer: false,
  });
  #screen = new THREE.Scene();
  #uniforms;

  constructor() {
    this.#target.depthTexture = new THREE.DepthTexture(1, 1, THREE.UnsignedIntType);
    this.#uniforms = {
      colours: { value: this.#target.texture },
      depths: { value: this.#target.depthTexture },
      stride: { value: new THREE.Vector2() },
      range: { value: new THREE.Vector2() },
      metresPerStride: { value: 1 },
    };
    const material = new THREE.ShaderMaterial({
      uniforms: this.#uniforms,
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      depthTest: false,
    });
    const quad = new THREE.Mesh(new THREE.PlaneBufferGeometry(2, 2), material);
    quad.frustumCulled = false;
    this.#screen.add(quad);
  }

  /** @param {WebGLRenderer} renderer @param {THREE.Scene} scene @param {PerspectiveCamera} camera */
  render(renderer, scene, camera) {
    const { width, height } = renderer.domElement;
    const stridePx = 1.5 * renderer.getPixelRatio();
    this.#target.setSize(width, height);
    this.#uniforms.stride.value.set(stridePx / width, stridePx / height);
    this.#uniforms.range.value.set(camera.near, camera.far);
    this.#uniforms.metresPerStride.value = (stridePx * camera.fov * Math.PI) / 180 / height;
    renderer.setRenderTarget(this.#target);
    renderer.clear();
    renderer.render(scene, camera);
    renderer.setRenderTarget(null);
    renderer.clear();
    renderer.render(this.#screen, camera);
  }
}
