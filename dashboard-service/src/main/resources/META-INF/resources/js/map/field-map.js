import { pageSettings } from "../api.js";
import { div, fill, h } from "../dom.js";
import { isUs } from "../units.js";

/** @import { Picture } from "./pictures.js" */

const HOVER_PIXELS = 8;

/** Where the reader has moved a view's maps. They all follow it, and keep it when results change. */
export class Camera extends EventTarget {
  /** @type {{centre: L.LatLng, zoom: number} | undefined} */
  place;
}

/** A map with its legend, scale bar and the value under the pointer, or under the centre for a keyboard. */
export class FieldMap extends HTMLElement {
  /** @type {L.Map | undefined} */
  #map;
  /** @type {Picture | undefined} */
  #picture;
  #placing = false;
  #removal = new AbortController();
  #readout = h("output", { class: "readout" });
  #legend = div("legend");
  #canvas = h("div", {
    class: "map",
    role: "group",
    "aria-label": "Map. Arrow keys move it, plus and minus zoom.",
  });

  /** Drawn above every picture. */
  overlay = L.layerGroup();

  /** Called when a cell or dot is clicked. @type {((row: number) => void) | undefined} */
  pick;

  /** Called wherever the map is clicked. @type {((place: L.LatLng) => void) | undefined} */
  placeChosen;

  /** @param {Camera} camera @param {string} crs */
  constructor(camera, crs) {
    super();
    this.camera = camera;
    this.onEarth = crs !== "local";
  }

  connectedCallback() {
    fill(this, this.#canvas, this.#readout, this.#legend);
    const map = L.map(this.#canvas, {
      zoomSnap: 0.1,
      maxZoom: 23,
      scrollWheelZoom: false,
      fadeAnimation: false,
      zoomAnimation: false,
      trackResize: false,
      attributionControl: Boolean(pageSettings.baseMap),
    });
    this.#map = map;
    this.#removal = new AbortController();
    if (pageSettings.baseMap && this.onEarth) {
      L.tileLayer(pageSettings.baseMap, {
        maxZoom: 23,
        maxNativeZoom: 18,
        attribution: pageSettings.attribution,
      }).addTo(map);
    }
    L.control.scale({ metric: !isUs(), imperial: isUs() }).addTo(map);
    this.overlay.addTo(map);
    this.#listen(map);
    this.#place();
    this.#picture?.layer.addTo(map);
  }

  disconnectedCallback() {
    this.#removal.abort();
    this.#map?.remove();
    this.#map = undefined;
  }

  /** @param {Picture} picture */
  show(picture) {
    this.#picture?.layer.remove();
    this.#picture = picture;
    fill(this.#legend, picture.legend);
    fill(this.#readout);
    this.#place();
    this.#map?.addLayer(picture.layer);
    return this;
  }

  /** For a picture that grows. @param {L.LatLngBounds} bounds @param {Node} legend */
  refresh(bounds, legend) {
    if (this.#picture) this.#picture.bounds = bounds;
    fill(this.#legend, legend);
    if (!this.#map?.getBounds().contains(bounds)) this.#place();
  }

  /** @param {L.Map} map */
  #listen(map) {
    // The wheel scrolls the page until the map is clicked.
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("blur", () => map.scrollWheelZoom.disable());
    map.on("mousemove", (event) => this.#read(map, event.latlng));
    map.on("mouseout", () => fill(this.#readout));
    map.on("click", (event) => this.#choose(map, event.latlng));
    map.on("keyup", (event) =>
      event.originalEvent.key === "Enter"
        ? this.#choose(map, map.getCenter())
        : this.#read(map, map.getCenter()),
    );
    map.on("moveend", () => {
      if (this.#placing) return;
      if (this.#canvas.matches(":focus-visible")) this.#read(map, map.getCenter());
      this.camera.place = { centre: map.getCenter(), zoom: map.getZoom() };
      this.camera.dispatchEvent(new CustomEvent("move", { detail: this }));
    });
    this.camera.addEventListener(
      "move",
      (event) => /** @type {CustomEvent} */ (event).detail === this || this.#place(),
      { signal: this.#removal.signal },
    );
    const sizes = new ResizeObserver(() => this.#place());
    sizes.observe(this.#canvas);
    this.#removal.signal.addEventListener("abort", () => sizes.disconnect());
  }

  /** A long, narrow field needs a frame of its own shape. */
  #shapeToField() {
    if (!this.#picture || !this.#map) return;
    const { bounds } = this.#picture;
    const span = this.#map
      .project(bounds.getNorthEast(), 0)
      .subtract(this.#map.project(bounds.getSouthWest(), 0));
    const aspect = Math.abs(span.x / span.y);
    this.#canvas.classList.toggle("wide", aspect > 3);
    this.#canvas.classList.toggle("tall", aspect < 1 / 2.5);
  }

  #place() {
    const { place } = this.camera;
    this.#placing = true;
    this.#shapeToField();
    this.#map?.invalidateSize();
    if (place) this.#map?.setView(place.centre, place.zoom, { animate: false });
    else if (this.#picture)
      this.#map?.fitBounds(this.#picture.bounds, {
        padding: [14, 14],
        maxZoom: 21,
        animate: false,
      });
    this.#placing = false;
  }

  /** @param {L.Map} map @param {L.LatLng} place */
  #read(map, place) {
    const row = this.#picture?.find(place, HOVER_PIXELS / 2 ** map.getZoom()) ?? -1;
    fill(this.#readout, row >= 0 && this.#picture?.describe(row));
    return row;
  }

  /** @param {L.Map} map @param {L.LatLng} place */
  #choose(map, place) {
    const row = this.#read(map, place);
    if (row >= 0) this.pick?.(row);
    this.placeChosen?.(place);
  }
}

customElements.define("field-map", FieldMap);
