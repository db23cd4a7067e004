// Pans and zooms the picture. Panning is scrolling, so scroll bars and touch work too.

const NATURAL = 1.5; // pixels to a point at 100%
const [SMALLEST, READABLE, ROOMY, LARGEST] = [0.1, 0.7, 1.15, 3];
const DRAG = 4; // pixels that tell a drag from a click

export class Canvas {
  constructor(element, readout) {
    Object.assign(this, { element, readout, scale: 1, fitted: true });
    element.addEventListener("pointerdown", (event) => this.drag(event));
    element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => this.resize()).observe(element, { box: "border-box" });
  }

  get svg() {
    return this.element.querySelector("svg");
  }

  show(picture) {
    const { scrollLeft, scrollTop } = this.element;
    this.element.innerHTML = picture;
    this.resize();
    this.element.scrollTo(scrollLeft, scrollTop);
  }

  // Until someone zooms, the picture is kept in view as far as it stays readable.
  resize() {
    if (this.svg) this.setScale(this.fitted ? Math.max(READABLE, this.fitting()) : this.scale);
  }

  fitting() {
    const { width, height } = this.svg.viewBox.baseVal;
    const room = this.element.getBoundingClientRect();
    const most = Math.min((room.width - 36) / width, (room.height - 36) / height);
    return Math.min(ROOMY, most / NATURAL);
  }

  fit() {
    if (!this.svg) return;
    this.setScale(this.fitting());
    this.fitted = this.scale >= READABLE;
  }

  setScale(scale) {
    const { width, height } = this.svg.viewBox.baseVal;
    this.scale = Math.min(LARGEST, Math.max(SMALLEST, scale));
    this.svg.setAttribute("width", width * this.scale * NATURAL);
    this.svg.setAttribute("height", height * this.scale * NATURAL);
    this.readout.value = `${Math.round(this.scale * 100)}%`;
  }

  // The point under the pointer, or else in the middle, stays where it is.
  zoom(factor, pointer) {
    if (!this.svg) return;
    const room = this.element.getBoundingClientRect();
    const x = pointer?.clientX ?? room.left + room.width / 2;
    const y = pointer?.clientY ?? room.top + room.height / 2;
    const before = this.svg.getBoundingClientRect();
    this.fitted = false;
    this.setScale(this.scale * factor);
    const after = this.svg.getBoundingClientRect();
    const grown = after.width / before.width;
    this.pan(after.left + (x - before.left) * grown - x, after.top + (y - before.top) * grown - y);
  }

  pan(across, down) {
    this.element.scrollBy(across, down);
  }

  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 300), event);
  }

  drag(start) {
    const { element } = this;
    const onScrollBar = start.target === element &&
      (start.offsetX > element.clientWidth || start.offsetY > element.clientHeight);
    if (start.button !== 0 || start.pointerType === "touch" || onScrollBar) return;
    const { scrollLeft, scrollTop } = element;
    const ended = new AbortController();
    const move = (event) => {
      const [across, down] = [start.clientX - event.clientX, start.clientY - event.clientY];
      if (Math.hypot(across, down) < DRAG && !element.matches(".dragged")) return;
      element.classList.add("dragged");
      element.setPointerCapture(start.pointerId); // so that letting go selects nothing
      element.scrollTo(scrollLeft + across, scrollTop + down);
    };
    const end = () => {
      ended.abort();
      element.classList.remove("dragged");
    };
    const listeners = { pointermove: move, pointerup: end, pointercancel: end };
    for (const [name, listener] of Object.entries(listeners)) {
      addEventListener(name, listener, { signal: ended.signal });
    }
  }
}
