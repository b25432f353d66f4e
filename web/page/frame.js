/** @import { Triple } from './types.js' */
import { Box3, Matrix4, Quaternion, Vector3 } from './three.module.js';

/** The frame that is drawn in: z is up, and the site is near the origin, where floats are exact. */
export class Frame {
  /** @param {Triple} up @param {Triple} origin Both in the site's frame. */
  constructor(up, origin) {
    const upright = new Quaternion().setFromUnitVectors(
      new Vector3(...up).normalize(),
      new Vector3(0, 0, 1),
    );
    this.viewFromSite = new Matrix4()
      .makeRotationFromQuaternion(upright)
      .multiply(new Matrix4().makeTranslation(-origin[0], -origin[1], -origin[2]));
    this.siteFromView = new Matrix4().getInverse(this.viewFromSite);
  }

  /** @param {Triple} point */
  point(point) {
    return new Vector3(...point).applyMatrix4(this.viewFromSite);
  }

  /** @param {Vector3} point */
  inSite(point) {
    return point.clone().applyMatrix4(this.siteFromView).toArray();
  }

  /** @param {Triple} min @param {Triple} max */
  box(min, max) {
    return new Box3(new Vector3(...min), new Vector3(...max)).applyMatrix4(this.viewFromSite);
  }

  /** @param {Float64Array} points */
  points(points) {
    const drawn = new Float32Array(points.length);
    const point = new Vector3();
    for (let i = 0; i < points.length; i += 3)
      point.fromArray(points, i).applyMatrix4(this.viewFromSite).toArray(drawn, i);
    return drawn;
  }
}
