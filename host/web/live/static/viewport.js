// Which part of the picture is on the canvas. Places in the picture are shares of its size.

import { clamp } from "./dom.js";

const MOST_ZOOM = 96;

export class Viewport {
  size = [16, 9]; // the picture's
  #zoom = null; // screen pixels to one of the picture's; null fits it
  #centre = [0.5, 0.5];

  constructor(canvas) {
    this.canvas = canvas;
  }

  get fitted() {
    return this.#zoom === null;
  }

  get scale() {
    return this.#zoom ?? this.#fit;
  }

  /** Left, top, right and bottom. */
  get window() {
    return [...this.shareAt([0, 0]), ...this.shareAt(this.#screen)].map((it) => clamp(it, 0, 1));
  }

  pointAt(share) {
    return share.map((it, axis) => this.#corner(axis) + it * this.#extent(axis));
  }

  shareAt(point) {
    return point.map((it, axis) => (it - this.#corner(axis)) / this.#extent(axis));
  }

  /** What lies under `point` stays there. A null fits the picture. */
  zoomTo(scale, point = this.#screen.map((it) => it / 2)) {
    const share = this.shareAt(point);
    this.#zoom = scale === null ? null : clamp(scale, Math.min(this.#fit, 1), MOST_ZOOM * devicePixelRatio);
    if (this.#zoom === this.#fit) this.#zoom = null;
    this.pan(this.pointAt(share).map((it, axis) => point[axis] - it));
  }

  pan(by) {
    const centre = this.shareAt(this.#screen.map((it) => it / 2));
    this.#centre = centre.map((it, axis) => it - by[axis] / this.#extent(axis));
  }

  get #screen() {
    return [this.canvas.clientWidth, this.canvas.clientHeight].map((it) => (it || 1) * devicePixelRatio);
  }

  get #fit() {
    return Math.min(...this.#screen.map((it, axis) => it / this.size[axis]));
  }

  #extent(axis) {
    return this.size[axis] * this.scale;
  }

  #corner(axis) {
    const [screen, extent] = [this.#screen[axis], this.#extent(axis)];
    if (extent <= screen) return Math.round((screen - extent) / 2);
    return Math.round(clamp(screen / 2 - this.#centre[axis] * extent, screen - extent, 0));
  }
}
