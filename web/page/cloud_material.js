import { ShaderMaterial, Vector2, Vector3 } from './three.module.js';

const VERTEX = `
attribute vec3 colour;
attribute vec2 seen;  // The first and the last session that saw the point.
uniform float coloured, spacing, pixelsPerRadian, cut, session, judgedFrom;
uniform vec2 levels;
uniform vec3 hiddenMin, hiddenMax;
varying vec3 shade;

void main() {
  vec4 eye = modelViewMatrix * vec4(position, 1.0);
  gl_Position = projectionMatrix * eye;
  gl_PointSize = clamp(1.5 * spacing * pixelsPerRadian / -eye.z, 1.5, 24.0);
  bool hidden = all(greaterThan(position, hiddenMin)) && all(lessThan(position, hiddenMax));
  if (hidden || position.z > cut || seen.x > session) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);

  // The place is kept pale, so that the changes stand out.
  float height = clamp((position.z - levels.x) / (min(cut, levels.y) - levels.x), 0.0, 1.0);
  vec3 plain = mix(vec3(0.76, 0.78, 0.81), vec3(0.42, 0.46, 0.52), sqrt(height));
  vec3 own = mix(vec3(dot(colour, vec3(0.3, 0.59, 0.11))), colour, 0.55) * 0.8 + 0.14;
  // A map with colour has this grey where no camera looked.
  bool has_own = coloured > 0.5 && distance(colour, vec3(160.0 / 255.0)) > 0.002;
  shade = has_own ? own : plain;
  float last = min(seen.y, session);
  if (last <= seen.x || last < judgedFrom) shade = mix(shade, vec3(0.957, 0.965, 0.973), 0.72);
}`;

const FRAGMENT = `
varying vec3 shade;

void main() {
  if (length(gl_PointCoord - 0.5) > 0.55) discard;
  gl_FragColor = vec4(shade, 1.0);
}`;

/** What all tiles of a map are drawn by. */
export function cloudSettings() {
  return {
    pixelsPerRadian: { value: 1 },
    cut: { value: 1e9 },
    levels: { value: new Vector2(0, 1) },
    session: { value: 1e9 },
    judgedFrom: { value: 0 },
    hiddenMin: { value: new Vector3() },
    hiddenMax: { value: new Vector3() },
  };
}

/** @param {ReturnType<typeof cloudSettings>} shared @param {boolean} coloured @param {number} spacing */
export function cloudMaterial(shared, coloured, spacing) {
  const uniforms = {
    ...shared,
    coloured: { value: Number(coloured) },
    spacing: { value: spacing },
  };
  return new ShaderMaterial({ uniforms, vertexShader: VERTEX, fragmentShader: FRAGMENT });
}
